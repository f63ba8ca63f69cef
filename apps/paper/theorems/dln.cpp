// The energy identity of DLN, the family that the midpoint rule belongs to.
#include "timestep/dln.hpp"

#include <fmt/format.h>

#include <cmath>

#include "apps/paper/theorems/experiments.hpp"
#include "mhd/measure/balance.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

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
  const History history = eddies(d);
  double first = 0;  // G₁
  double by_physics = 0;
  double by_scheme = 0;

  run_steps(settings, simulation, history, random_times(60, 0.5, 1), [&](const Step& step) {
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

const Experiment dln_experiment{"dln", measure_dln, judge_dln};

}  // namespace elsa
