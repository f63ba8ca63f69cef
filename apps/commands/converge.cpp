// `elsa converge`: runs a case on finer and finer meshes or steps, and measures the order.
#include <fmt/format.h>

#include <cmath>
#include <map>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/commands/commands.hpp"
#include "apps/draw/plot.hpp"
#include "apps/store/stored_run.hpp"
#include "apps/trace/spectators.hpp"
#include "fem/mesh/locate.hpp"
#include "fem/norms.hpp"

namespace elsa {
namespace {

struct Solved {
  double step = 0;
  double size = 0;  ///< of the cells
  Solution end = {};
  Errors error = {};
  std::optional<double> temperature_error = std::nullopt;
  std::complex<double> leading_rate = 0;
};

/// √(2 · area) of the cell that a random point lies in, on average: the side of a square cell.
double mesh_size(const Mesh& mesh) {
  double sum = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const double cell_area = Element(mesh, cell).area();
    sum += cell_area * std::sqrt(2 * cell_area);
  }
  return sum / area(mesh);
}

/// That the coarse levels of a march are too coarse is what the table is there to show.
void tell_unless_expected(const Doubt& doubt) {
  if (doubt.kind != Doubt::Kind::choice && doubt.topic != "resolution") tell(doubt);
}

Case read_level(const Request& request, int level) {
  Case c = read_case(request.file, {.settings = request.settings,
                                    .listener = tell_unless_expected,
                                    .space_halvings = request.refined == Refined::time ? 0 : level,
                                    .time_halvings = request.refined == Refined::space ? 0 : level,
                                    .is_fixed = true});
  c.method.step = c.time.step;
  return c;
}

/// The largest so far. But if a steady state is looked for, only that is exact.
void measure_errors(const Case& c, const Solution& now, Solved& result) {
  if (!c.exact) return;
  const bool keeps_largest = c.marches() && c.time.steady == 0;
  result.error =
      largest(keeps_largest ? result.error : Errors{}, errors(*now.d, now.z, c.exact, now.t));
  if (!c.exact_temperature) return;
  result.temperature_error = std::max(keeps_largest ? result.temperature_error.value_or(0) : 0,
                                      temperature_error(now, c.exact_temperature));
}

Solved solve(const Case& c, bool trace) {
  Solved result{std::min(c.time.step, c.time.end - c.time.start), mesh_size(c.problem.mesh)};
  Run run(c, solution_to_start_from(c));
  const Spectators spectators(run.simulation(), c.time.end, trace, "");
  while (!is_interrupted() && run.step(spectators.all)) {
    tell_newton_step(run);
    measure_errors(c, run.solution(), result);
  }
  if (!run.is_finished()) throw std::runtime_error("interrupted");
  if (!run.shortfall().empty())
    throw std::runtime_error("a level is not steady at the end time; try a later time.end");
  result.end = run.solution();
  if (c.modes) result.leading_rate = run.modes()[0].rate;
  return result;
}

/// Integrates on the finer mesh. Beside an arc the two domains differ by slivers.
void measure_against(const Solved& fine, Solved& coarse) {
  const Locator locator(coarse.end.d->mesh);
  const auto locate = [&](const Vector2& x) {
    if (const std::optional<Location> at = locator.find(x, 0.5)) return *at;
    throw std::runtime_error(
        "the coarsest mesh is too far from the finest to compare them; choose a smaller size");
  };
  const State& z = coarse.end.z;
  const Field field = [&](const Vector2& x, double /*t*/) {
    const auto [cell, q] = locate(x);
    return ElsasserValue{value_at(*coarse.end.d, z[plus], cell, q),
                         value_at(*coarse.end.d, z[minus], cell, q)};
  };
  coarse.error = errors(*fine.end.d, fine.end.z, field, fine.end.t);
  if (!fine.end.d->problem.heat) return;
  coarse.temperature_error = temperature_error(fine.end, [&](const Vector2& x, double /*t*/) {
    const auto [cell, q] = locate(x);
    return value_at(coarse.end.d->space, z[temperature_group], cell, q);
  });
}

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

Table tabulate(const std::vector<Solved>& results, Refined refined) {
  Table table;
  for (int i = 0; i < std::ssize(results); ++i) {
    const Solved& s = results[i];
    const std::optional<double> finer = log_refinement(results, i, refined);
    Record& row = table.emplace_back().add("level", i + 1).add("refinement", 1 << i);
    row.add("triangles", s.end.d->mesh.cell_count())
        .add("step", s.step > 0 ? std::optional(s.step) : std::nullopt);
    add_error(table, "error_u", "rate_u", s.error.u, finer);
    add_error(table, "error_b", "rate_b", s.error.b, finer);
    row.add("size", s.size).add("finer_by", finer_by(results[0], s, refined));
    if (s.temperature_error)
      add_error(table, "error_temperature", "rate_temperature", s.temperature_error, finer);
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

/// As Markdown, without the columns that only the plot needs.
std::string for_people(const Table& table) {
  const std::map<std::string, const char*> formats{
      {"level", "{}"},      {"triangles", "{}"},     {"step", "{:g}"},     {"error", "{:.4e}"},
      {"growth", "{:.9g}"}, {"frequency", "{:.9g}"}, {"change", "{:.2e}"}, {"rate", "{:.2f}"}};
  TextTable text{{}, std::vector<std::vector<std::string>>(table.size())};
  for (const std::string& name : table[0].names()) {
    const std::vector<std::string> words = split(replace_all(name, "temperature", "T"), '_');
    if (!formats.contains(words[0])) continue;
    text.header.push_back(words[0] == "error" ? "error in " + words[1] : words[0]);
    for (std::size_t i = 0; i < table.size(); ++i)
      text.rows[i].push_back(table[i].shown(name, formats.at(words[0])));
  }
  return to_markdown(text);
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
  make_folder(folder);
  std::string name = subject;
  for (int k = 2; exists(folder / (name + ".csv")); ++k) name = fmt::format("{}-{}", subject, k);
  write_file(folder / (name + ".csv"), to_csv(table));
  Plot plot{name + "-plot", "Refinement in " + name_of(request.refined), "refinement", y_label,
            Axes::log_log};
  Vector2 first(1, 0);
  for (const auto& [label, column] : columns) {
    if (!table[0].has(column)) continue;
    const Curve& curve =
        plot.curves.emplace_back(curve_of(label, table, "finer_by", column, Stroke::points));
    if (!curve.y.empty() && curve.y[0] > first.y()) first = {curve.x[0], curve.y[0]};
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

void report(std::vector<Solved>& results, const Case& c, const Request& request) {
  if (c.modes && !results.empty()) {
    const Table table = tabulate_modes(results);
    fmt::print("{}\nThe leading mode.\n\n{}\n", c.title, for_people(table));
    save(table, request, "modes", "change of the leading mode", {{"|Δλ|", "change"}}, {2, 4});
    if (!c.steady_tolerance) return;
  }
  if (!c.exact && !results.empty()) {
    for (std::size_t i = 1; i < results.size(); ++i) measure_against(results[i], results[i - 1]);
    results.pop_back();
  }
  if (results.empty()) return;
  const Table table = tabulate(results, request.refined);
  fmt::print("{}\nRefinement in {}, with the {} solver. {}\n\n{}\n", c.title,
             name_of(request.refined), name_of(c.method.solver), what_is_measured(c),
             for_people(table));
  save(table, request, name_of(request.refined), "L² error",
       {{"u", "error_u"}, {"b", "error_b"}, {"T", "error_temperature"}}, {2, 3});
}

}  // namespace

void converge_command(Request request) {
  const Case finest = read_level(request, request.levels - 1);  // first, to refuse it at once
  if (!finest.marches() && std::exchange(request.refined, Refined::space) == Refined::time)
    throw std::invalid_argument(
        "this case takes no steps in time, so it can be refined only in space");
  if (finest.marches() && finest.document.at("time").has("adaptive"))
    note("converge takes constant steps, starting from time.step");

  catch_interrupts();
  std::vector<Solved> results;
  for (int level = 0; level < request.levels; ++level) {
    fmt::print(stderr, "level {} of {}\n", level + 1, request.levels);
    try {
      results.push_back(
          solve(level + 1 < request.levels ? read_level(request, level) : finest, request.trace));
    } catch (const std::exception&) {
      if (level > 0)
        note(fmt::format("level {} did not finish, so only those before it count", level + 1));
      report(results, finest, request);
      throw;
    }
  }
  report(results, finest, request);
}

}  // namespace elsa
