// The energy balance (14), and the stability that follows from it.
#include "mhd/measure/balance.hpp"

#include <fmt/format.h>

#include <cmath>

#include "apps/paper/theorems/experiments.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

/// ‖f‖²₋₁ = (f, w), where −Δw = f and w is zero on the walls.
double dual_norm_squared(const Discretisation& d, const Vector& load) {
  const int nodes = d.space.size();
  Constraints walls(2 * nodes);
  for (int i = 0; i < 2 * nodes; ++i) {
    if (d.boundary.constraints().is_fixed(i)) walls.fix(i);
  }
  const std::vector<Block> laplacian{{&d.stiffness}, {&d.stiffness, nodes, nodes}};
  return load.dot(solve_once(laplacian, walls, load, Vector::Zero(load.size())));
}

void add_run(const Settings& settings, const std::string& name, const Problem& problem,
             Table& table) {
  Simulation simulation(problem, pim(settings.solver, 1e-13));
  const Discretisation& d = simulation.discretisation();
  const History history = eddies(d);
  EnergyBalance balance = begin_balance(d, history.now().z);
  std::optional<double> force_squared;

  run_steps(settings, simulation, history, random_times(60, 0.5, 1), [&](const Step& step) {
    const std::optional<double> residual = update_balance(balance, d, simulation.system(), step);
    if (!force_squared) force_squared = dual_norm_squared(d, simulation.system().load()[plus]);
    const double energy = energies(d, step.end.z).elsasser();
    const double bound = balance.initial + step.end.t * *force_squared /
                                               std::min(problem.physics.nu, problem.physics.nu_m);
    Record& row = table.emplace_back().add("run", name).add("time", step.end.t);
    row.add("energy", energy / balance.initial);
    row.add("residual", std::abs(residual.value_or(balance.initial)) / balance.initial);
    row.add("stability", (energy + balance.dissipated / 2) / bound);
  });
}

Table measure_balance(const Settings& settings) {
  Table table;
  add_run(settings, "ν = 4νₘ", closed_box(settings.n, {0.02, 0.005, {1, 0.5}}), table);
  Problem problem = closed_box(settings.n, {0.005, 0.02, {1, 0.5}});
  add_run(settings, "νₘ = 4ν", problem, table);
  problem.forcing = [](const Vector2& x, double) {
    return elsasser({1 - 2 * x.y(), 0, 0}, {0, 0, 0});
  };
  add_run(settings, "νₘ = 4ν, forced", problem, table);
  return table;
}

Finding judge_balance(const Table& table) {
  Finding f{"The energy balance closes",
            "The energy changes by a large factor over 60 random steps, and what (14) leaves over "
            "stays at round-off. The iteration's tolerance is 10⁻¹³.",
            "(14) holds for any steps, and E plus half the dissipation stays under a bound set by "
            "the data."};
  f.table.header = {"run", "E / E₀ at the end", "largest residual / E₀",
                    "largest share of the stability bound"};
  Plot energy{"balance-energy", "Elsässer energy", "t", "E / E₀"};
  Plot residual{"balance", "What (14) leaves over", "t", "|residual| / E₀", Axes::log_y};
  for (const auto& [run, rows] : group_by(table, "run")) {
    f.table.rows.push_back({run, rows.back().shown("energy", "{:.3f}"),
                            fmt::format("{:.1e}", largest(rows, "residual")),
                            fmt::format("{:.3f}", largest(rows, "stability"))});
    energy.curves.push_back(curve_of(run, rows, "time", "energy"));
    residual.curves.push_back(curve_of(run, rows, "time", "residual"));
  }
  f.agrees = largest(table, "residual") <= 1e-10 && largest(table, "stability") <= 1;
  f.measured = fmt::format("The balance closes to {:.1e} of E₀; 1e-10 is asked.",
                           largest(table, "residual"));
  f.plots = {energy, residual};
  return f;
}

}  // namespace

const Experiment balance_experiment{"balance", measure_balance, judge_balance};

}  // namespace elsa
