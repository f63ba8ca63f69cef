// The tables and the plots of `elsa converge`.
#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/commands/converge.hpp"
#include "apps/draw/plot.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

/// How many times finer one level really is than another.
double finer_by(const Solved& coarse, const Solved& fine, Refined refined) {
  return refined == Refined::time ? coarse.step / fine.step : coarse.size / fine.size;
}

/// The rate's denominator. A level that is hardly finer has none.
std::optional<double> log_refinement(const std::vector<Solved>& results, std::size_t i,
                                     Refined refined) {
  if (i == 0) return std::nullopt;
  const double ratio = finer_by(results[i - 1], results[i], refined);
  if (ratio < 1.7) {
    const bool is_step = refined == Refined::time;
    tell({Doubt::Kind::warning, fmt::format("level {}", i),
          fmt::format(
              "the {} of level {} was not halved: it is {:.2f} times finer than the last. {}",
              is_step ? "step" : "mesh", i + 1, ratio,
              is_step ? "Choose a step within the interval"
                      : "The outline's own details set its size, so choose a smaller mesh.size")});
  }
  return ratio > 1.3 ? std::optional(std::log(ratio)) : std::nullopt;
}

/// To the last row, with its rate from the row before.
void add_error(Table& table, const std::string& name, const std::string& rate_name,
               std::optional<double> error, std::optional<double> finer) {
  const std::optional<double> before = finer ? table[table.size() - 2].maybe(name) : std::nullopt;
  std::optional<double> rate;
  if (finer && before && error && *error > 0) rate = std::log(*before / *error) / *finer;
  table.back().add(name, error).add(rate_name, rate);
}

/// An error under this has no rate.
double rounding(const Solved& s) {
  double level = rounding_level(s.end);
  for (const Vector& field : s.end.z) level = std::max(level, 1e-11 * l2_norm(*s.end.d, field));
  return level;
}

Table tabulate(const std::vector<Solved>& results, Refined refined) {
  Table table;
  for (int i = 0; i < std::ssize(results); ++i) {
    const Solved& s = results[i];
    const std::optional<double> finer = log_refinement(results, i, refined);
    Record& row = table.emplace_back().add("level", i + 1).add("refinement", 1 << i);
    row.add("triangles", s.end.d->mesh.cell_count())
        .add("step", s.step > 0 ? std::optional(s.step) : std::nullopt);
    for (int k = 0; k < 6; ++k) {
      if (k == 2) row.add("size", s.size).add("finer_by", finer_by(results[0], s, refined));
      const std::string name = std::array{"u", "b", "temperature", "grad_u", "grad_b", "p"}.at(k);
      if (std::isfinite(results[0].errors[k]))
        add_error(table, "error_" + name, "rate_" + name, s.errors[k],
                  s.errors[k] > rounding(s) / (k < 3 ? 1 : s.size) ? finer : std::nullopt);
    }
  }
  return table;
}

/// The leading mode of each level, and how far it has moved from that of the level before.
Table tabulate_modes(const std::vector<Solved>& results) {
  Table table;
  for (int i = 0; i < std::ssize(results); ++i) {
    const Solved& s = results[i];
    std::optional<double> change;
    if (i > 0) change = std::abs(s.leading_rate - results[i - 1].leading_rate);
    Record& row =
        table.emplace_back().add("level", i + 1).add("triangles", s.end.d->mesh.cell_count());
    row.add("growth", s.leading_rate.real()).add("frequency", s.leading_rate.imag());
    add_error(table, "change", "rate", change, log_refinement(results, i, Refined::space));
    row.add("size", s.size).add("finer_by", finer_by(results[0], s, Refined::space));
  }
  return table;
}

/// A column at the end of each level, and how far it has moved from the level before.
Table tabulate_column(const std::vector<Solved>& results, const std::string& name,
                      Refined refined) {
  Table table;
  for (int i = 0; i < std::ssize(results); ++i) {
    const std::optional<double> value = results[i].columns.maybe(name);
    const std::optional<double> before = i > 0 ? results[i - 1].columns.maybe(name) : std::nullopt;
    table.emplace_back().add("level", i + 1).add("column", name).add("value", value);
    const std::optional<double> change =
        value && before ? std::optional(std::abs(*value - *before)) : std::nullopt;
    const bool is_rounding = change <= 1e-12 * std::abs(value.value_or(0));
    add_error(table, "change", "rate", change,
              is_rounding ? std::nullopt : log_refinement(results, i, refined));
  }
  return table;
}

/// As Markdown, without the columns that only the plot needs. The gradients and the pressure have a
/// table of their own.
std::string for_people(const Table& table, bool of_details = false) {
  const std::map<std::string, const char*> formats{
      {"level", "{}"},      {"triangles", "{}"}, {"step", "{:g}"},     {"error", "{:.4e}"},
      {"column", "{}"},     {"value", "{:.9g}"}, {"growth", "{:.9g}"}, {"frequency", "{:.9g}"},
      {"change", "{:.2e}"}, {"rate", "{:.2f}"}};
  TextTable text{{}, std::vector<std::vector<std::string>>(table.size())};
  for (const std::string& name : table[0].names()) {
    const std::vector<std::string> words =
        split(replace_all(replace_all(name, "temperature", "T"), "grad_", "∇"), '_');
    const bool is_detail = words.back().starts_with("∇") || words.back() == "p";
    if (!formats.contains(words[0]) || (is_detail != of_details && name != "level")) continue;
    text.header.push_back(words[0] == "error" ? "error in " + words[1] : words[0]);
    for (std::size_t i = 0; i < table.size(); ++i)
      text.rows[i].push_back(table[i].shown(name, formats.at(words[0])));
  }
  return to_markdown(text);
}

/// The first of NAME, NAME-2 and so on that no file in the folder begins with.
Path fresh_name(const Path& folder, const std::string& subject) {
  make_folder(folder);
  std::string name = subject;
  const auto is_taken = [&](const char* ending) { return exists(folder / (name + ending)); };
  for (int k = 2;
       std::ranges::any_of(std::array{".csv", "-plot.csv", "-plot.svg", "-plot.pdf"}, is_taken);
       ++k)
    name = fmt::format("{}-{}", subject, k);
  return folder / name;
}

const char* what_is_measured(const Case& c) {
  if (!c.exact) return "L2 distances from the next finer level, at the end.";
  return c.time.steady > 0 || !c.marches() ? "L2 errors of the steady state."
                                           : "The largest L2 errors over time.";
}

/// `columns` has the label and the column of each curve.
void save(const Table& table, const Request& request, const std::string& subject,
          const std::string& y_label, const std::vector<std::array<std::string, 2>>& columns,
          std::array<int, 2> orders) {
  const Path folder = request.folder("-converge");
  const std::string name = fresh_name(folder, subject).filename();
  write_file(folder / (name + ".csv"), to_csv(table));
  Plot plot{name + "-plot", "Refinement in " + name_of(request.refined), "refinement", y_label,
            Axes::log_log};
  Vector2 first(1, 0);
  for (const auto& [label, column] : columns) {
    if (!table[0].has(column)) continue;
    const Curve& curve =
        plot.curves.emplace_back(curve_of(label, table, "finer_by", column, Stroke::points));
    if (plot.curves.size() < 3 && !curve.y.empty() && curve.y[0] > first.y())
      first = {curve.x[0], curve.y[0]};
  }
  const double finest = table.back().number("finer_by");
  for (const int order : orders) {
    plot.curves.push_back({fmt::format("order {}", order),
                           {first.x(), finest},
                           {first.y(), first.y() * std::pow(first.x() / finest, order)},
                           Stroke::reference});
  }
  try_to_draw([&] {
    draw(plot, folder);
    fmt::print("open {}\n", (folder / (plot.name + ".svg")).string());
  });
}

}  // namespace

void report_convergence(std::vector<Solved> results, const Case& c, const Request& request) {
  if (results.empty()) return;
  Table columns;
  for (const std::string& name : results[0].columns.names())
    std::ranges::copy(tabulate_column(results, name, request.refined), std::back_inserter(columns));
  if (c.modes) {
    const Table table = tabulate_modes(results);
    fmt::print("{}\nThe leading mode.\n\n{}\n", c.title, for_people(table));
    save(table, request, "modes", "change of the leading mode", {{"|Δλ|", "change"}}, {2, 4});
  }
  if (!c.exact) results.pop_back();
  if (!results.empty() && (!c.modes || c.steady_tolerance)) {
    const Table table = tabulate(results, request.refined);
    fmt::print("{}\nRefinement in {}, with the {} solver. {}\n\n{}\n{}\n", c.title,
               name_of(request.refined), name_of(c.method.solver), what_is_measured(c),
               for_people(table), for_people(table, true));
    save(table, request, name_of(request.refined), "L² error",
         {{"u", "error_u"},
          {"b", "error_b"},
          {"T", "error_temperature"},
          {"∇u", "error_grad_u"},
          {"∇b", "error_grad_b"},
          {"p", "error_p"}},
         {2, 3});
  }
  if (columns.empty()) return;
  fmt::print("\n{}", for_people(columns));
  write_file(fresh_name(request.folder("-converge"), "columns").concat(".csv"), to_csv(columns));
}

}  // namespace elsa
