// The partitioned iteration contracts, equation (13); and how fast it converges beyond the theorem.
#include <fmt/format.h>

#include <cmath>

#include "apps/paper/theorems/experiments.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/monolithic.hpp"
#include "mhd/partitioned.hpp"

namespace elsa {
namespace {

/// The larger of the two is 0.1.
Physics with_ratio(double ratio) {
  return {.nu = 0.1 * std::min(1.0, ratio), .nu_m = 0.1 * std::min(1.0, 1 / ratio), .b0 = {1, 0.5}};
}

double gamma_of(const Discretisation& d, const State& z) {
  return std::max(gradient_norm(d, z[plus]), gradient_norm(d, z[minus]));
}

double step_limit(const Physics& physics, double gamma) {
  const double a = physics.nu;
  const double b = physics.nu_m;
  return 8 * a * b * (a * a - a * b + b * b) / (gamma * gamma * (a + b) * (a * a + b * b));
}

double contraction_bound(const Physics& physics) {
  const double a = physics.nu;
  const double b = physics.nu_m;
  return 1 - 2 * a * b / (a * a + a * b + b * b);
}

double g_functional(const Discretisation& d, double gamma, const State& error) {
  const double a = d.problem.physics.nu;
  const double b = d.problem.physics.nu_m;
  double g = 0;
  for (const Vector& e : error) {
    g += gamma * gamma * (a + b) / (8 * a * b) * std::pow(l2_norm(d, e), 2) +
         (a * a - a * b + b * b) / (4 * (a + b)) * std::pow(gradient_norm(d, e), 2);
  }
  return g;
}

struct Iterates final : Observer {
  void on_guess(const Implicit& /*equation*/, const State& guess) override { all = {guess}; }
  void on_iterate(int /*k*/, const State& z, const std::vector<double>& /*changes*/) override {
    all.push_back(z);
  }
  std::vector<State> all;
};

Table measure_contraction(const Settings& settings) {
  constexpr double round_off = 1e-25;  // G is a square, so this is 3e-13 of the field
  const Method exact_solves = pim(SolverKind::direct);
  Table table;
  for (const double ratio : {1.0, 10.0, 0.1}) {
    const Discretisation d(closed_box(settings.n, with_ratio(ratio)));
    const History history = eddies(d);
    const double tau = 0.95 * step_limit(d.problem.physics, gamma_of(d, history.now().z));

    MonolithicSystem monolithic(d, exact_solves);
    Iteration newton(monolithic, {.tolerance = 1e-13, .max_iterations = 10});
    const State limit = midpoint_step(history, tau, newton).stage.z;
    const double gamma = gamma_of(d, limit);

    PartitionedSystem partitioned(d, exact_solves);
    Iterates iterates;
    Iteration iteration(partitioned, {.tolerance = 1e-15, .max_iterations = 200}, {&iterates});
    midpoint_step(history, tau, iteration);

    for (int k = 0; k < std::ssize(iterates.all); ++k) {
      const double g = g_functional(d, gamma, combine(1, iterates.all[k], -1, limit)) /
                       g_functional(d, gamma, limit);
      Record& row = table.emplace_back().add("ratio", fmt::format("{:g}", ratio)).add("k", k);
      row.add("g", g).add("bound", contraction_bound(d.problem.physics));
      row.add("tau_over_limit", tau / step_limit(d.problem.physics, gamma));
      if (g < round_off) break;
    }
  }
  return table;
}

Finding judge_contraction(const Table& table) {
  Finding f{
      "The iteration contracts",
      "G measures the distance of an iterate from the monolithic step. It falls to round-off, "
      "and each ratio of successive values stays under its black line.",
      "under the step limit of (13), each iterate shrinks G by at least a factor that depends "
      "on ν/νₘ alone."};
  f.table.header = {"ν/νₘ",          "τ / limit", "bound on the ratio",
                    "largest ratio", "iterates",  "last G"};
  Plot values{"contraction", "Distance from the monolithic step", "iterate k", "G, relative",
              Axes::log_y};
  Plot ratios{"contraction-ratio", "Ratio of successive values", "iterate k", "G(k) / G(k−1)"};
  for (const auto& [ratio, rows] : group_by(table, "ratio")) {
    values.curves.push_back(curve_of("ν/νₘ = " + ratio, rows, "k", "g"));
    Curve measured{"ν/νₘ = " + ratio};
    for (std::size_t k = 1; k < rows.size(); ++k) {
      measured.add(rows[k].number("k"), rows[k].number("g") / rows[k - 1].number("g"));
    }
    const double worst = std::ranges::max(measured.y);
    const Record& last = rows.back();
    f.agrees &= worst <= last.number("bound") && last.number("tau_over_limit") <= 1 &&
                last.number("g") < 1e-24;
    f.table.rows.push_back({ratio, last.shown("tau_over_limit", "{:.2f}"),
                            last.shown("bound", "{:.3f}"), fmt::format("{:.3g}", worst),
                            last.text("k"), last.shown("g", "{:.0e}")});
    ratios.curves.push_back(measured);
    ratios.curves.push_back({"bound for " + ratio,
                             {0, largest(table, "k")},
                             std::vector(2, last.number("bound")),
                             Stroke::reference});
  }
  f.measured = f.agrees ? "Every ratio is under its bound, down to round-off."
                        : "A ratio is over its bound, or G did not reach round-off.";
  f.plots = {values, ratios};
  return f;
}

Table measure_iterations(const Settings& settings) {
  Table table;
  for (const double ratio : {0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0}) {
    const Discretisation d(closed_box(settings.n, with_ratio(ratio)));
    const History history = eddies(d);
    const double limit = step_limit(d.problem.physics, gamma_of(d, history.now().z));
    PartitionedSystem system(d, pim(settings.solver));
    Iteration iteration(system, {.max_iterations = 1000});
    for (const double tau : {1e-4, 1e-3, 1e-2, 0.1, 1.0}) {
      const Stage stage = midpoint_step(history, tau, iteration).stage;
      Record& row = table.emplace_back().add("ratio", fmt::format("{:g}", ratio));
      row.add("tau", fmt::format("{:g}", tau)).add("tau_over_limit", tau / limit);
      row.add("iterations", stage.iterations).add("converged", stage.converged ? 1 : 0);
    }
  }
  return table;
}

Finding judge_iterations(const Table& table) {
  Finding f{
      "Iterations against ν/νₘ and τ",
      "Iterations of one step to the tolerance 10⁻⁶. A star marks a step over the limit of (13), "
      "taken with the initial γ. Nothing happens at the limit: it is sufficient, not necessary.",
      "the iteration converges under the step limit, and its factor tends to 1 as ν/νₘ leaves 1."};
  Plot by_ratio{"iterations-ratio", "Iterations against ν/νₘ", "ν/νₘ", "iterations", Axes::log_log};
  Plot by_step{"iterations-step", "Iterations against the step", "τ / limit", "iterations",
               Axes::log_log};
  f.table.header = {"ν/νₘ"};
  for (const auto& [tau, rows] : group_by(table, "tau")) {
    f.table.header.push_back("τ = " + tau);
    by_ratio.curves.push_back(curve_of("τ = " + tau, rows, "ratio", "iterations", Stroke::points));
    const double at_one = rows[rows.size() / 2].number("iterations");
    f.agrees &=
        std::min(rows.front().number("iterations"), rows.back().number("iterations")) >= at_one;
  }
  int failures = 0;
  for (const auto& [ratio, rows] : group_by(table, "ratio")) {
    std::vector<std::string>& cells = f.table.rows.emplace_back(1, ratio);
    for (const Record& row : rows) {
      const bool converged = row.number("converged") == 1;
      const bool over_limit = row.number("tau_over_limit") > 1;
      cells.push_back((converged ? row.text("iterations") : "failed") + (over_limit ? "*" : " "));
      failures += converged ? 0 : 1;
      f.agrees &= converged || over_limit;
    }
    if (ratio != "0.01" && ratio != "0.1" && ratio != "1" && ratio != "10") continue;
    by_step.curves.push_back(
        curve_of("ν/νₘ = " + ratio, rows, "tau_over_limit", "iterations", Stroke::points));
  }
  by_step.curves.push_back(
      {"the limit", {1, 1}, {2, largest(table, "iterations")}, Stroke::reference});
  f.measured = fmt::format("{} of {} steps converged, at up to {:.0f} times the limit (starred).",
                           table.size() - failures, table.size(), largest(table, "tau_over_limit"));
  f.plots = {by_ratio, by_step};
  return f;
}

}  // namespace

const Experiment contraction_experiment{"contraction", measure_contraction, judge_contraction};
const Experiment iterations_experiment{"iterations", measure_iterations, judge_iterations};

}  // namespace elsa
