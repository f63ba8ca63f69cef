// The error in time: its order on unequal steps, its estimate (11), and the monolithic step as the
// limit of the iteration.
#include <fmt/format.h>

#include <cmath>

#include "apps/paper/theorems/experiments.hpp"
#include "mhd/exact/paper_solutions.hpp"
#include "mhd/measure/norms.hpp"
#include "timestep/adaptive.hpp"
#include "timestep/ode.hpp"

namespace elsa {
namespace {

/// Quadratic in space with a linear pressure, so that all of the error comes from time.
ExactSolution quadratic_flow() {
  return exact_solution([]<class Number>(Number x, Number y, Number t) {
    return Flow<Number>{.u = {cos(3 * t) * x * x + sin(2 * t) * y, -2 * cos(3 * t) * x * y},
                        .b = {exp(-t) * y * y, sin(4 * t) * x * x},
                        .p = sin(t) * (x + y)};
  });
}

/// Smooth: neighbouring steps become equal as they shrink. Rough: their ratios stay up to ten.
std::vector<double> step_times(const std::string& sequence, int count) {
  constexpr std::array rough{1.0, 0.1, 0.6, 0.15, 0.9, 0.3, 0.3, 0.7};
  std::vector<double> times(count);
  double t = 0;
  for (int k = 0; k < count; ++k) {
    times[k] = t += sequence == "smooth" ? 1 + 0.5 * std::sin(7 * (k + 0.5) / count) : rough[k % 8];
  }
  for (double& time : times) time /= t;
  return times;
}

Record measure_errors(const Settings& settings, const std::string& sequence, int count) {
  const ExactSolution exact = quadratic_flow();
  Method method = pim(settings.solver, 1e-11);
  if (sequence.ends_with("DLN")) method.scheme = SchemeKind::dln;
  if (sequence.ends_with("sampled")) method.boundary = BoundaryTiming::sampled;
  Simulation simulation(manufactured_problem(structured_mesh({}, settings.n, settings.n),
                                             {0.1, 0.05, {1, 0.5}}, exact),
                        method);
  const Discretisation& d = simulation.discretisation();
  const History history = start_at(0, interpolate(d, exact.field, 0));

  State before(2, Vector::Zero(d.field_size()));
  double tau_max = 0;
  double l2 = 0;
  double h1_squared = 0;
  run_steps(settings, simulation, history, step_times(sequence, count), [&](const Step& step) {
    const State e = combine(1, step.end.z, -1, interpolate(d, exact.field, step.end.t));
    for (const int s : {plus, minus}) {
      l2 = std::max(l2, l2_norm(d, e[s]));
      h1_squared += step.tau * std::pow(gradient_norm(d, (e[s] + before[s]) / 2), 2);
    }
    tau_max = std::max(tau_max, step.tau);
    before = e;
  });
  return Record()
      .add("sequence", sequence)
      .add("steps", count)
      .add("tau_max", tau_max)
      .add("l2", l2)
      .add("h1", std::sqrt(h1_squared));
}

Table measure_order(const Settings& settings) {
  Table table;
  for (const char* sequence : {"smooth", "rough", "rough, DLN", "rough, sampled"}) {
    for (const int count : {32, 64, 128, 256})
      table.push_back(measure_errors(settings, sequence, count));
  }
  return table;
}

double order_between(const Record& coarse, const Record& fine, const std::string& norm) {
  return std::log(coarse.number(norm) / fine.number(norm)) /
         std::log(coarse.number("tau_max") / fine.number("tau_max"));
}

Finding judge_order(const Table& table) {
  Finding f{
      "Second order on unequal steps",
      "The exact solution is quadratic in space, so only the error in time is left. The first "
      "three curves run beside the black one. Sampled boundary values lose an order in L² on rough "
      "steps.",
      "the error is at most C τ² in L² and in H¹, where τ is the longest step, whatever the ratios "
      "of the steps."};
  f.table.header = {"sequence", "steps", "L² error", "order", "H¹ error", "order"};
  f.plots = {
      {"order-l2", "Error in L²", "longest step", "largest L² error", Axes::log_log},
      {"order-h1", "Error in H¹", "longest step", "H¹ error, summed over time", Axes::log_log}};
  const std::array<std::string, 2> norms{"l2", "h1"};
  double furthest = 0;
  for (const auto& [sequence, rows] : group_by(table, "sequence")) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::vector<std::string>& cells =
          f.table.rows.emplace_back(std::vector{sequence, rows[i].text("steps")});
      for (const std::string& norm : norms) {
        cells.push_back(rows[i].shown(norm, "{:.3e}"));
        cells.push_back(i == 0 ? ""
                               : fmt::format("{:.2f}", order_between(rows[i - 1], rows[i], norm)));
      }
    }
    for (const int k : {0, 1}) {
      f.plots[k].curves.push_back(curve_of(sequence, rows, "tau_max", norms[k], Stroke::points));
      if (sequence.ends_with("sampled")) continue;
      for (const Record* from : {&rows.front(), &rows[rows.size() - 2]}) {
        furthest = std::max(furthest, std::abs(order_between(*from, rows.back(), norms[k]) - 2));
      }
    }
  }
  for (Plot& plot : f.plots) {
    const double tau = plot.curves[0].x[0];
    const double error = plot.curves[0].y[0] / 3;
    plot.curves.push_back({"slope 2", {tau, tau / 8}, {error, error / 64}, Stroke::reference});
  }
  f.agrees = furthest <= 0.1;
  f.measured = fmt::format(
      "With averaged boundary values, the order over the whole range and that of its last halving "
      "are within {:.3f} of 2; 0.1 is asked.",
      furthest);
  return f;
}

Table measure_monolithic(const Settings& settings) {
  Table table;
  for (const Physics& physics : {Physics{2.5e-4, 2.5e-4, {1, 1}}, Physics{0.04, 0.01, {1, 1}},
                                 Physics{0.01, 0.04, {0, 0}}}) {
    const ExactSolution exact = travelling_wave(physics);
    const Problem problem = manufactured_problem(
        structured_mesh({{0.5, 0.5}, {1.5, 1.5}}, settings.n, settings.n), physics, exact);
    const Discretisation d(problem);
    std::vector<History> ends;
    for (const Nonlinear nonlinear : {Nonlinear::partitioned, Nonlinear::newton}) {
      Method method = pim(settings.solver, 1e-12);
      method.nonlinear = nonlinear;
      Simulation simulation(problem, method);
      run_steps(settings, simulation, start_at(0, interpolate(d, exact.field, 0)),
                random_times(8, 0.25, 3), [](const Step&) {});
      ends.push_back(simulation.history());
    }
    const State difference = combine(1, ends[0].now().z, -1, ends[1].now().z);
    Record& row = table.emplace_back().add("nu", physics.nu).add("nu_m", physics.nu_m);
    row.add("pim", ends[0].iterations).add("newton", ends[1].iterations);
    row.add("difference", std::max(l2_norm(d, difference[plus]), l2_norm(d, difference[minus])));
  }
  return table;
}

Finding judge_monolithic(const Table& table) {
  Finding f{
      "The iteration's limit is the monolithic step",
      "Eight random steps of the travelling wave, by PIM and by Newton's method on the coupled "
      "system, both to the tolerance 10⁻¹².",
      "the partitioned iterates converge to the solution of the coupled midpoint step."};
  f.table.header = {"ν", "νₘ", "PIM iterates", "Newton steps", "L² difference"};
  for (const Record& row : table) {
    f.table.rows.push_back({row.shown("nu", "{:g}"), row.shown("nu_m", "{:g}"), row.text("pim"),
                            row.text("newton"), row.shown("difference", "{:.1e}")});
  }
  f.agrees = largest(table, "difference") <= 1e-9;
  f.measured =
      fmt::format("They differ by at most {:.1e}; 1e-9 is asked.", largest(table, "difference"));
  return f;
}

// Two ODEs whose solution is eᵗ, on which the estimate stands beside the true local error.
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

const Experiment order_experiment{"order", measure_order, judge_order};
const Experiment monolithic_experiment{"monolithic", measure_monolithic, judge_monolithic};
const Experiment estimator_experiment{"estimator", measure_estimator, judge_estimator};

}  // namespace elsa
