// Without viscosity: energy and cross-helicity to round-off, magnetic helicity to discretisation
// error.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "apps/base/names.hpp"
#include "apps/paper/theorems/experiments.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

std::vector<double> equal_times(int count, double end) {
  std::vector<double> times;
  for (int k = 1; k <= count; ++k) times.push_back(end * k / count);
  return times;
}

void add_drifts(Record& row, const Energies& now, const Energies& first) {
  row.add("energy", std::abs(now.energy() - first.energy()) / first.energy());
  row.add("cross_helicity", std::abs(now.cross_helicity - first.cross_helicity) / first.energy());
}

Table measure_conservation(const Settings& settings) {
  const double end = 0.01 * settings.steps;
  Table table;
  Method bdf2 = pim(settings.solver);
  bdf2.scheme = SchemeKind::bdf2;
  for (const Method& method : {pim(SolverKind::reuse), pim(SolverKind::direct), bdf2}) {
    Simulation simulation(closed_box(settings.n, {.b0 = {0.1, 0.05}}), method);
    const Discretisation& d = simulation.discretisation();
    const History history = eddies(d);
    const Energies first = energies(d, history.now().z);
    const bool is_pim = method.scheme == SchemeKind::midpoint;
    run_steps(settings, simulation, history,
              is_pim ? random_times(settings.steps, end, 2) : equal_times(settings.steps, end),
              [&](const Step& step) {
                Record& row = table.emplace_back();
                row.add("run", is_pim ? "PIM, " + name_of(method.solver) : "BDF2-AB2");
                add_drifts(row.add("time", step.end.t), energies(d, step.end.z), first);
              });
  }
  return table;
}

Finding judge_conservation(const Table& table) {
  Finding f{
      "Energy and cross-helicity are conserved",
      "Drift in an ideal flow, as a share of the energy. PIM takes random unequal steps at the "
      "usual tolerance, 10⁻⁶. BDF2-AB2 takes their mean.",
      "with ν = νₘ = 0 and no forcing, PIM conserves both for any steps."};
  f.table.header = {"run", "steps", "drift of energy", "of cross-helicity"};
  Plot energy{"conservation-energy", "Drift of the energy", "t", "drift / energy", Axes::log_y};
  Plot cross{"conservation-cross", "Drift of the cross-helicity", "t", "drift / energy",
             Axes::log_y};
  double worst = 0;
  for (const auto& [run, rows] : group_by(table, "run")) {
    f.table.rows.push_back({run, std::to_string(rows.size()),
                            fmt::format("{:.1e}", largest(rows, "energy")),
                            fmt::format("{:.1e}", largest(rows, "cross_helicity"))});
    energy.curves.push_back(curve_of(run, rows, "time", "energy"));
    cross.curves.push_back(curve_of(run, rows, "time", "cross_helicity"));
    if (run.starts_with("PIM")) {
      worst = std::max({worst, largest(rows, "energy"), largest(rows, "cross_helicity")});
    }
  }
  f.agrees = worst < 1e-12;
  f.measured =
      fmt::format("PIM drifts by at most {:.1e} of the energy; under 1e-12 is asked.", worst);
  f.plots = {energy, cross};
  return f;
}

/// ψ = cos x + cos(2y)/2 + sin(x + y)/3, and b₃ has a part along ψ.
ElsasserValue helical_flow(const Vector2& point, double /*t*/) {
  const double x = point.x();
  const double y = point.y();
  const double oblique = std::cos(x + y) / 3;
  return elsasser({-std::sin(y), std::sin(x), std::cos(x + y)},
                  {oblique - std::sin(2 * y), std::sin(x) - oblique, std::cos(x) + std::sin(y)});
}

Table measure_helicity(const Settings& settings) {
  const double side = 2 * std::numbers::pi;
  const Method method = pim(settings.solver);
  Table table;
  for (const int n : {settings.n, 2 * settings.n, 4 * settings.n}) {
    Simulation simulation({.mesh = structured_mesh({{0, 0}, {side, side}}, n, n),
                           .physics = {},
                           .periodic = {0, 1},
                           .components = 3},
                          method);
    const Discretisation& d = simulation.discretisation();
    const History history = start_at(0, project(d, interpolate(d, helical_flow, 0), 0));
    InvariantMeter meter(d);
    const auto invariants = [&](const State& z) {
      const std::optional<MagneticInvariants> found = meter.measure(induced_field(z));
      if (!found) throw std::runtime_error("the mesh is too coarse for the helicity to be defined");
      return *found;
    };
    const Energies first = energies(d, history.now().z);
    const MagneticInvariants magnetic = invariants(history.now().z);
    run_steps(settings, simulation, history, equal_times(n, 0.5), [&](const Step& step) {
      Record& row = table.emplace_back().add("n", n).add("time", step.end.t);
      add_drifts(row, energies(d, step.end.z), first);
      const MagneticInvariants now = invariants(step.end.z);
      row.add("helicity", std::abs(now.helicity / magnetic.helicity - 1));
      row.add("psi_squared", std::abs(now.psi_squared / magnetic.psi_squared - 1));
    });
  }
  return table;
}

Finding judge_helicity(const Table& table) {
  Finding f{
      "Magnetic helicity is conserved in the limit",
      "An ideal, periodic 2.5D flow to t = 0.5, on n × n cells with n steps. Two invariants stay "
      "at round-off on every mesh. The drift of the third falls with h and τ.",
      "energy, cross-helicity and magnetic helicity are conserved. The proof of the last is for "
      "continuous space."};
  f.table.header = {"n",    "drift of energy", "of cross-helicity", "of magnetic helicity",
                    "rate", "of ∫ψ²"};
  Plot drift{"helicity", "Drift of the magnetic helicity", "t", "relative drift", Axes::log_y};
  Plot all{"helicity-all",
           "Largest drift of the invariants",
           "n",
           "relative drift",
           Axes::log_log,
           {{"energy"}, {"cross-helicity"}, {"magnetic helicity"}, {"∫ψ²"}}};
  double before = 0;
  double rate = 0;
  for (const auto& [n, rows] : group_by(table, "n")) {
    const std::array drifts{largest(rows, "energy"), largest(rows, "cross_helicity"),
                            largest(rows, "helicity"), largest(rows, "psi_squared")};
    for (std::size_t i = 0; i < drifts.size(); ++i)
      all.curves[i].add(rows[0].number("n"), drifts[i]);
    if (before > 0) rate = std::log2(before / drifts[2]);
    f.table.rows.push_back({n, fmt::format("{:.1e}", drifts[0]), fmt::format("{:.1e}", drifts[1]),
                            fmt::format("{:.2e}", drifts[2]),
                            before > 0 ? fmt::format("{:.2f}", rate) : "",
                            fmt::format("{:.2e}", drifts[3])});
    f.agrees &= std::max(drifts[0], drifts[1]) < 1e-12 && (before == 0 || rate > 1);
    before = drifts[2];
    drift.curves.push_back(curve_of("n = " + n, rows, "time", "helicity"));
  }
  f.measured =
      fmt::format("On the finest meshes the drift of the helicity falls at the rate {:.2f}.", rate);
  f.plots = {drift, all};
  return f;
}

}  // namespace

const Experiment conservation_experiment{"conservation", measure_conservation, judge_conservation};
const Experiment helicity_experiment{"helicity", measure_helicity, judge_helicity};

}  // namespace elsa
