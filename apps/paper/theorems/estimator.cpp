// The estimate (11) beside the true local error, on two ODEs whose solution is eᵗ.
#include <fmt/format.h>

#include <cmath>

#include "apps/paper/theorems/experiments.hpp"
#include "timestep/adaptive.hpp"
#include "timestep/ode.hpp"

namespace elsa {
namespace {

constexpr const char* quadrature = "y′ = exp(t)";
constexpr const char* growth = "y′ = y";

/// Takes three steps, and compares for the last.
double estimate_over_error(const std::string& equation, const Vector3& steps) {
  Ode ode([&](double t, const Vector& y) -> Vector {
    return equation == growth ? y : Vector::Constant(1, std::exp(t));
  });
  Iteration iteration(ode, {.tolerance = 1e-15});
  History history = start_at(0, {Vector::Ones(1)});
  advance(history, steps[0] + steps[1], midpoint_step, PrescribedSteps({steps[0]}), iteration);

  const Level& now = history.now();
  const Step step = midpoint_step(history, steps.sum(), iteration);
  const double y = now.z[0][0];
  const double exact =
      equation == growth ? y * std::exp(step.tau) : y + std::exp(step.end.t) - std::exp(now.t);
  return estimate_error(history, step, ode) / std::abs(exact / step.end.z[0][0] - 1);
}

Table measure_estimator(const Settings& /*settings*/) {
  Table table;
  for (const char* equation : {quadrature, growth}) {
    for (const Vector3& shape :
         {Vector3(1, 1, 1), Vector3(1, 1.5, 2.25), Vector3(1, 0.5, 0.25), Vector3(1, 0.5, 0.75)}) {
      for (const double tau : {0.1, 0.01, 0.001}) {
        Record& row = table.emplace_back().add("equation", std::string(equation));
        row.add("steps", fmt::format("{:g} : {:g} : {:g}", shape[0], shape[1], shape[2]));
        row.add("tau", tau).add("ratio", estimate_over_error(equation, tau * shape));
      }
    }
  }
  return table;
}

Finding judge_estimator(const Table& table) {
  Finding f{"The error estimate",
            "The estimate (11) over the true local error of the third of three steps, as all three "
            "shrink.",
            "the steps are chosen by (11). That estimates only the term τ³y‴/24 of the local "
            "error, so we expect the ratio 1 if f does not depend on y. For y′ = λy we expect ½ at "
            "equal steps, and 0.3 to 0.8 at unequal ones."};
  f.table.header = {"equation", "steps", "τ = 0.1", "0.01", "0.001", "expected"};
  for (const auto& [equation, all] : group_by(table, "equation")) {
    Plot& plot = f.plots.emplace_back(
        Plot{equation == growth ? "estimator-growth" : "estimator-quadrature", equation,
             "first step", "estimate / true local error", Axes::log_log});
    for (const auto& [steps, rows] : group_by(all, "steps")) {
      const double limit = rows.back().number("ratio");
      const bool is_exact = equation == quadrature || steps == "1 : 1 : 1";
      const double expected = equation == quadrature ? 1 : 0.5;
      f.agrees &= is_exact ? std::abs(limit - expected) < 0.01 : limit >= 0.3 && limit <= 0.8;
      std::vector<std::string>& cells = f.table.rows.emplace_back(std::vector{equation, steps});
      for (const Record& row : rows) cells.push_back(row.shown("ratio", "{:.3f}"));
      cells.push_back(is_exact ? fmt::format("{:g}", expected) : "0.3 to 0.8");
      plot.curves.push_back(curve_of(steps, rows, "tau", "ratio", Stroke::points));
    }
  }
  f.measured = f.agrees ? "Every limit is as expected." : "A limit is not as expected.";
  return f;
}

}  // namespace

const Experiment estimator_experiment{"estimator", measure_estimator, judge_estimator};

}  // namespace elsa
