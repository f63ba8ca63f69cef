// `elsa converge`: runs a case on finer and finer meshes or steps, and measures the order.
#include <fmt/format.h>

#include <cmath>

#include "apps/base/program.hpp"
#include "apps/base/text_table.hpp"
#include "apps/commands/commands.hpp"
#include "apps/draw/plot.hpp"
#include "apps/store/stored_run.hpp"
#include "apps/trace/spectators.hpp"
#include "fem/mesh/locate.hpp"
#include "fem/norms.hpp"

namespace elsa {
namespace {

struct Result {
  int triangles = 0;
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
  Case c = read_case(request.file, {request.settings, tell_unless_expected,
                                    request.refined == Refined::time ? 0 : level,
                                    request.refined == Refined::space ? 0 : level});
  c.method.step = c.time.step;
  return c;
}

/// The largest so far. But if a steady state is looked for, only that is exact.
void measure_errors(const Case& c, const Solution& now, Result& result) {
  if (!c.exact) return;
  const bool keeps_largest = c.marches() && c.time.steady == 0;
  result.error =
      largest(keeps_largest ? result.error : Errors{}, errors(*now.d, now.z, c.exact, now.t));
  if (!c.exact_temperature) return;
  result.temperature_error = std::max(keeps_largest ? result.temperature_error.value_or(0) : 0,
                                      temperature_error(now, c.exact_temperature));
}

Result solve(const Case& c, bool trace) {
  Result result{c.problem.mesh.cell_count(), std::min(c.time.step, c.time.end - c.time.start),
                mesh_size(c.problem.mesh)};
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
void measure_against(const Result& fine, Result& coarse) {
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
double finer_by(const Result& coarse, const Result& fine, Refined refined) {
  return refined == Refined::time ? coarse.step / fine.step : coarse.size / fine.size;
}

/// The rate's denominator. A level that is hardly finer has none.
std::optional<double> log_refinement(const std::vector<Result>& results, std::size_t i,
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

Table tabulate(const std::vector<Result>& results, Refined refined, TextTable& text) {
  Table table;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Result& s = results[i];
    Record& row =
        table.emplace_back().add("level", static_cast<int>(i) + 1).add("refinement", 1 << i);
    row.add("triangles", s.triangles).add("step", s.step);
    std::vector<std::string>& cells = text.rows.emplace_back(
        std::vector{row.text("level"), row.text("triangles"), fmt::format("{:g}", s.step)});
    const std::optional<double> finer = log_refinement(results, i, refined);
    const auto add_error = [&](const char* name, double (*of)(const Result&)) {
      std::optional<double> rate;
      if (finer && of(s) > 0) rate = std::log(of(results[i - 1]) / of(s)) / *finer;
      row.add(fmt::format("error_{}", name), of(s)).add(fmt::format("rate_{}", name), rate);
      cells.insert(cells.end(),
                   {fmt::format("{:.4e}", of(s)), rate ? fmt::format("{:.2f}", *rate) : ""});
    };
    add_error("u", [](const Result& any) { return any.error.u; });
    add_error("b", [](const Result& any) { return any.error.b; });
    row.add("size", s.size).add("finer_by", finer_by(results[0], s, refined));
    if (s.temperature_error)
      add_error("temperature", [](const Result& any) { return any.temperature_error.value_or(0); });
  }
  return table;
}

/// The leading mode of each level, and how far it has moved from that of the level before.
Table tabulate_modes(const std::vector<Result>& results, TextTable& text) {
  Table table;
  const auto change = [&](std::size_t i) {
    return std::abs(results[i].leading_rate - results[i - 1].leading_rate);
  };
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Result& s = results[i];
    const std::optional<double> finer = log_refinement(results, i, Refined::space);
    std::optional<double> rate;
    if (i > 1 && finer && change(i) > 0) rate = std::log(change(i - 1) / change(i)) / *finer;
    Record& row =
        table.emplace_back().add("level", static_cast<int>(i) + 1).add("triangles", s.triangles);
    row.add("growth", s.leading_rate.real()).add("frequency", s.leading_rate.imag());
    row.add("change", i > 0 ? std::optional(change(i)) : std::nullopt).add("rate", rate);
    row.add("size", s.size).add("finer_by", finer_by(results[0], s, Refined::space));
    text.rows.push_back(
        {row.text("level"), row.text("triangles"), fmt::format("{:.9g}", s.leading_rate.real()),
         fmt::format("{:.9g}", s.leading_rate.imag()),
         i > 0 ? fmt::format("{:.2e}", change(i)) : "", rate ? fmt::format("{:.2f}", *rate) : ""});
  }
  return table;
}

const char* what_is_measured(const Case& c) {
  if (!c.exact)
    return "L2 distances from the finest level at the end; that makes the last rate too high.";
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

void report(std::vector<Result>& results, const Case& c, const Request& request) {
  if (c.modes && !results.empty()) {
    TextTable text{{"level", "triangles", "growth", "frequency", "change", "rate"}};
    const Table table = tabulate_modes(results, text);
    fmt::print("{}\nThe leading mode.\n\n{}\n", c.title, to_markdown(text));
    save(table, request, "modes", "change of the leading mode", {{"|Δλ|", "change"}}, {2, 4});
    if (!c.steady_tolerance) return;
  }
  if (!c.exact && !results.empty()) {
    const Result reference = std::move(results.back());
    results.pop_back();
    for (Result& result : results) measure_against(reference, result);
  }
  if (results.empty()) return;
  TextTable text{{"level", "triangles", "step", "error in u", "rate", "error in b", "rate"}};
  if (results[0].temperature_error) text.header.insert(text.header.end(), {"error in T", "rate"});
  const Table table = tabulate(results, request.refined, text);
  fmt::print("{}\nRefinement in {}, with the {} solver. {}\n\n{}\n", c.title,
             name_of(request.refined), name_of(c.method.solver), what_is_measured(c),
             to_markdown(text));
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
  std::vector<Result> results;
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
