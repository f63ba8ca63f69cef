#include "mhd/measure/balance.hpp"

#include <algorithm>
#include <cmath>

#include "mhd/measure/norms.hpp"
#include "mhd/terms.hpp"

namespace elsa {
namespace {

/// With that of b₃ in the holes.
double elsasser_energy(const Discretisation& d, const State& z) {
  const Vector third = (z[plus] - z[minus]).tail(d.space.size()) / 2;
  return (std::pow(l2_norm(d, z[plus]), 2) + std::pow(l2_norm(d, z[minus]), 2)) / 2 +
         third.dot(d.hole_mass * third);
}

bool vanishes_on_boundary(const Discretisation& d, const State& z) {
  const double round_off =
      1e-12 * std::max(z[plus].lpNorm<Eigen::Infinity>(), z[minus].lpNorm<Eigen::Infinity>());
  for (const int field : {0, 1}) {
    const Constraints& constraints = d.boundary.constraints(field);
    for (int i = 0; i < d.field_size(); ++i) {
      const double size = std::abs(z[plus][i] + sign(field) * z[minus][i]) / 2;
      if (size > round_off && constraints.is_fixed(i)) return false;
    }
  }
  return true;
}

/// What walls, drag and sources take out, beside the gradients. The energy is ‖u‖² + ‖b‖², hence
/// the 2.
double loss_rate(const Discretisation& d, const State& z, double t) {
  if (d.added->losses.empty() && d.added->nonlinear.empty()) return 0;
  const Vector x = unknowns_of(d, z);
  const Vector sinks = apply_pieces(d, d.added->losses, x) + value_of_sources(d, *d.added, x, t);
  return 2 * x.head(2 * d.system_size()).dot(sinks.head(2 * d.system_size()));
}

}  // namespace

double dissipation_rate(const Discretisation& d, const State& z) {
  const Physics& physics = d.problem.physics;
  const auto square = [&](const Vector& field) { return std::pow(gradient_norm(d, field), 2); };
  const double side = physics.nu_minus() >= 0 ? 1 : -1;
  return std::min(physics.nu, physics.nu_m) * (square(z[plus]) + square(z[minus])) +
         std::abs(physics.nu_minus()) * square(z[plus] + side * z[minus]);
}

EnergyBalance begin_balance(const Discretisation& d, const State& z) {
  return {.initial = elsasser_energy(d, z)};
}

void count_regrid(EnergyBalance& balance, const Solution& before, const Solution& after) {
  balance.dissipated += elsasser_energy(*before.d, before.z) - elsasser_energy(*after.d, after.z);
}

std::optional<double> update_balance(EnergyBalance& balance, const Simulation& simulation) {
  const Discretisation& d = simulation.discretisation();
  const Step& step = simulation.last().step;
  const State& half = step.stage.z;
  if (step.stage.theta != 0.5 || d.boundary.is_open() || !d.problem.added_terms.empty() ||
      !vanishes_on_boundary(d, half)) {
    balance = begin_balance(d, step.end.z);
    return std::nullopt;
  }
  balance.dissipated += step.tau * (dissipation_rate(d, half) + loss_rate(d, half, step.stage.t));
  for (const int s : {plus, minus})
    balance.supplied += step.tau * simulation.last_load()[s].dot(half[s]);
  return elsasser_energy(d, step.end.z) + balance.dissipated - balance.supplied - balance.initial;
}

}  // namespace elsa
