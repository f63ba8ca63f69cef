// The energy balance (14) and the stability that follows from it; and its form for DLN, the family
// that the midpoint rule belongs to.
#include "mhd/measure/balance.hpp"

#include <fmt/format.h>

#include <cmath>

#include "apps/paper/theorems/experiments.hpp"
#include "mhd/measure/norms.hpp"
#include "timestep/dln.hpp"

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
    const std::optional<double> residual = update_balance(balance, simulation);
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

double square(const Discretisation& d, const State& z) {
  return std::pow(l2_norm(d, z[plus]), 2) + std::pow(l2_norm(d, z[minus]), 2);
}

/// G, of a level and the one before it.
double dln_energy(const Discretisation& d, double delta, const Level& level, const Level& before) {
  return ((1 + delta) * square(d, level.z) + (1 - delta) * square(d, before.z)) / 4;
}

void add_member(const Settings& settings, double delta, Table& table) {
  Method method = pim(settings.solver, 1e-14);
  method.scheme = SchemeKind::dln;
  method.delta = delta;
  Simulation simulation(closed_box(settings.n, {0.02, 0.005, {1, 0.5}}), method);
  const Discretisation& d = simulation.discretisation();
  double first = 0;  // G₁
  double by_physics = 0;
  double by_scheme = 0;

  run_steps(settings, simulation, eddies(d), random_times(60, 0.5, 1), [&](const Step& step) {
    const History& h = simulation.history();
    const double energy = dln_energy(d, delta, h.levels[0], h.levels[1]);
    if (h.steps == 1) {
      first = energy;
      return;
    }
    const DlnCoefficients c(delta, step.tau, h.levels[1].t - h.levels[2].t);
    const State newer = combine(c.gamma[2], h.levels[0].z, c.gamma[1], h.levels[1].z);
    by_scheme += square(d, combine(1, newer, c.gamma[0], h.levels[2].z));
    by_physics += c.mean_step * dissipation_rate(d, step.stage.z);
    Record& row = table.emplace_back().add("delta", fmt::format("{:.3g}", delta));
    row.add("time", step.end.t).add("energy", energy / first);
    row.add("damped", by_scheme / first);
    row.add("residual", std::abs(energy + by_physics + by_scheme - first) / first);
  });
}

Table measure_dln(const Settings& settings) {
  Table table;
  for (const double delta : {2.0 / 3, usual_dln_delta, 1.0}) add_member(settings, delta, table);
  return table;
}

Finding judge_dln(const Table& table) {
  Finding f{"DLN's energy identity holds",
            "Three members of the family take the same 60 random steps. The smaller δ is, the more "
            "energy the scheme itself takes out, and the identity accounts for all of it.",
            "for any steps, G falls by what diffusion dissipates and by ‖Σγz‖², which is zero for "
            "the midpoint rule, δ = 1."};
  f.table.header = {"δ", "G / G₁ at the end", "taken by the scheme / G₁", "largest residual / G₁"};
  Plot residual{"dln", "What the identity leaves over", "t", "|residual| / G₁", Axes::log_y};
  for (const auto& [delta, rows] : group_by(table, "delta")) {
    f.table.rows.push_back({delta, rows.back().shown("energy", "{:.3f}"),
                            rows.back().shown("damped", "{:.1e}"),
                            fmt::format("{:.1e}", largest(rows, "residual"))});
    residual.curves.push_back(curve_of(fmt::format("δ = {}", delta), rows, "time", "residual"));
  }
  f.agrees = largest(table, "residual") <= 1e-12;
  f.measured = fmt::format("It holds to {:.1e} of G₁; 1e-12 is asked.", largest(table, "residual"));
  f.plots = {residual};
  return f;
}

}  // namespace

const Experiment balance_experiment{"balance", measure_balance, judge_balance};
const Experiment dln_experiment{"dln", measure_dln, judge_dln};

}  // namespace elsa
