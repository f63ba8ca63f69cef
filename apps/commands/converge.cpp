// `elsa converge`: runs a case on finer and finer meshes or steps, and measures the order.
#include <fmt/format.h>

#include <cmath>

#include "apps/commands/commands.hpp"
#include "apps/common/program.hpp"
#include "apps/common/text_table.hpp"
#include "apps/common/warnings.hpp"
#include "apps/draw/plot.hpp"
#include "apps/run/march.hpp"
#include "apps/run/start.hpp"
#include "apps/watch/steady.hpp"
#include "fem/locate.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

struct Solution {
  int triangles = 0;
  double step = 0;
  double size = 0;                              ///< of the cells
  std::unique_ptr<Discretisation> d = nullptr;  ///< only if levels are compared with the finest
  Level end = {};
  Errors error = {};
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

Case read_level(const Request& request, int level) {
  Case c = read_case(request.file, request.settings,
                     {request.refined == Refined::time ? 0 : level,
                      request.refined == Refined::space ? 0 : level});
  c.time.adaptive.reset();
  return c;
}

Solution solve(const Case& c, bool trace) {
  const std::unique_ptr<Simulation> simulation = make_simulation(c);
  check_data(c, simulation->discretisation());
  History history = initial_history(c, simulation->discretisation());
  const Timeline timeline(c);
  Steadiness steadiness;
  SteadyWatch steady(*simulation, c.time.steady, timeline.settled(), steadiness);
  Errors error;
  EachStep measure([&](const History&, const Step& step, const Decision&) {
    if (!c.exact) return;
    const Errors now = errors(simulation->discretisation(), step.end.z, c.exact, step.end.t);
    error = c.time.steady > 0 ? now : largest(error, now);  // only the steady state is exact
  });
  march(c, timeline, *simulation, history, {&steady, &measure}, {trace});
  if (!steady.wants_stop() && history.now().t < c.time.end) throw std::runtime_error("interrupted");
  if (c.time.steady > 0 && !steady.wants_stop()) {
    throw std::runtime_error("a level is not steady at the end time; try a later time.end");
  }
  return {c.problem.mesh.cell_count(),
          std::min(c.time.step, c.time.end - c.time.start),
          mesh_size(c.problem.mesh),
          c.exact ? nullptr : std::make_unique<Discretisation>(c.problem),
          history.now(),
          error};
}

/// Integrates on the finer mesh. Beside an arc the two domains differ by slivers.
Errors distance(const Solution& coarse, const Solution& fine) {
  const Locator locator(coarse.d->mesh);
  const Field field = [&](const Vector2& x, double /*t*/) {
    const std::optional<Location> at = locator.find(x, 0.5);
    if (!at)
      throw std::runtime_error(
          "the coarsest mesh is too far from the finest to compare them; choose a smaller size");
    return ElsasserValue{value_at(*coarse.d, coarse.end.z[plus], at->cell, at->basis),
                         value_at(*coarse.d, coarse.end.z[minus], at->cell, at->basis)};
  };
  return errors(*fine.d, fine.end.z, field, fine.end.t);
}

/// How many times finer one level really is than another.
double finer_by(const Solution& coarse, const Solution& fine, Refined refined) {
  return refined == Refined::time ? coarse.step / fine.step : coarse.size / fine.size;
}

/// The rate's denominator. A level that is hardly finer has none.
std::optional<double> log_refinement(const std::vector<Solution>& solutions, std::size_t i,
                                     Refined refined) {
  if (i == 0) return std::nullopt;
  const double ratio = finer_by(solutions[i - 1], solutions[i], refined);
  if (ratio < 1.7) {
    const bool is_step = refined == Refined::time;
    warn(fmt::format("level {}", i),
         fmt::format(
             "the {} of level {} was not halved: it is {:.2f} times finer than the last. {}",
             is_step ? "step" : "mesh", i + 1, ratio,
             is_step ? "Choose a step within the interval"
                     : "The outline's own details set its size, so choose a smaller mesh.size"));
  }
  return ratio > 1.3 ? std::optional(std::log(ratio)) : std::nullopt;
}

Table tabulate(const std::vector<Solution>& solutions, Refined refined, TextTable& text) {
  Table table;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const Solution& s = solutions[i];
    Record& row =
        table.emplace_back().add("level", static_cast<int>(i) + 1).add("refinement", 1 << i);
    row.add("triangles", s.triangles).add("step", s.step);
    std::vector<std::string>& cells = text.rows.emplace_back(
        std::vector{row.text("level"), row.text("triangles"), fmt::format("{:g}", s.step)});
    const std::optional<double> finer = log_refinement(solutions, i, refined);
    for (const auto& [name, member] : {std::pair{"u", &Errors::u}, {"b", &Errors::b}}) {
      const double error = s.error.*member;
      std::optional<double> rate;
      if (finer && error > 0) rate = std::log(solutions[i - 1].error.*member / error) / *finer;
      row.add(fmt::format("error_{}", name), error).add(fmt::format("rate_{}", name), rate);
      cells.insert(cells.end(),
                   {fmt::format("{:.4e}", error), rate ? fmt::format("{:.2f}", *rate) : ""});
    }
    row.add("size", s.size).add("finer_by", finer_by(solutions[0], s, refined));
  }
  return table;
}

const char* what_is_measured(const Case& c) {
  if (!c.exact)
    return "L2 distances from the finest level at the end; that makes the last rate too high.";
  return c.time.steady > 0 ? "L2 errors of the steady state." : "The largest L2 errors over time.";
}

void save(const Table& table, const Request& request) {
  const Path folder = request.folder("-converge");
  make_folder(folder);
  std::string name = name_of(request.refined);
  for (int k = 2; exists(folder / (name + ".csv")); ++k)
    name = fmt::format("{}-{}", name_of(request.refined), k);
  write_file(folder / (name + ".csv"), to_csv(table));

  Plot plot{name + "-plot",
            "Refinement in " + name_of(request.refined),
            "refinement",
            "L² error",
            Axes::log_log,
            {curve_of("u", table, "finer_by", "error_u", Stroke::points),
             curve_of("b", table, "finer_by", "error_b", Stroke::points)}};
  const double first = std::max(table[0].number("error_u"), table[0].number("error_b"));
  const double finest = table.back().number("finer_by");
  for (const int order : {2, 3}) {
    plot.curves.push_back({fmt::format("order {}", order),
                           {1, finest},
                           {first, first / std::pow(finest, order)},
                           Stroke::reference});
  }
  try_to_draw([&] {
    draw(plot, folder);
    fmt::print("open {}\n", (folder / (plot.name + ".svg")).string());
  });
}

void report(std::vector<Solution>& solutions, const Case& c, const Request& request) {
  if (!c.exact && !solutions.empty()) {
    const Solution reference = std::move(solutions.back());
    solutions.pop_back();
    for (Solution& solution : solutions) solution.error = distance(solution, reference);
  }
  if (solutions.empty()) return;
  TextTable text{{"level", "triangles", "step", "error in u", "rate", "error in b", "rate"}};
  const Table table = tabulate(solutions, request.refined, text);
  fmt::print("{}\nRefinement in {}, with the {} solver. {}\n\n{}\n", c.title,
             name_of(request.refined), name_of(c.method.solver), what_is_measured(c),
             to_markdown(text));
  save(table, request);
}

}  // namespace

void converge_command(const Request& request) {
  const Case finest = read_level(request, request.levels - 1);  // first, to refuse it at once
  if (finest.document.at("time").find("adaptive") != nullptr)
    note("converge takes constant steps, starting from time.step");

  catch_interrupts();
  std::vector<Solution> solutions;
  for (int level = 0; level < request.levels; ++level) {
    fmt::print(stderr, "level {} of {}\n", level + 1, request.levels);
    try {
      solutions.push_back(
          solve(level + 1 < request.levels ? read_level(request, level) : finest, request.trace));
    } catch (const std::exception&) {
      if (level > 0)
        note(fmt::format("level {} did not finish, so only those before it count", level + 1));
      report(solutions, finest, request);
      throw;
    }
  }
  report(solutions, finest, request);
}

}  // namespace elsa
