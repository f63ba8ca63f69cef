// Sizes that tell whether a number can be trusted. None depends on the units.
#pragma once

#include "mhd/mhd_system.hpp"

namespace elsa {

/// u, b and any T, in this order. A weak field hides in z±, so each is measured against its own
/// size.
State physical_fields(const State& z);

/// 2, or 3 with heat.
inline int field_count(const Problem& problem) { return problem.heat ? 3 : 2; }

/// "u", "b" or "T".
const char* field_name(int field);

/// The L² norm. A temperature has no natural zero, so its mean hardly counts.
double field_scale(const Discretisation& d, int field, const Vector& values);

/// ν for field 0, which is u, νₘ for field 1, and κ for T.
double diffusivity(const Problem& problem, int field);
inline double diffusivity(const Physics& physics, int field) {
  return field == 0 ? physics.nu : physics.nu_m;
}

/// The smallest diffusivity other than zero, over the square of the domain's length.
double slowest_diffusion(const Discretisation& d);

/// λ: about the largest eigenvalue of stiffness over mass, from the thinnest cell.
double stiffest_mode(const Discretisation& d);

/// κ = |ν − νₘ| λ / (2α + 2 min(ν, νₘ) λ). The lagged diffusion makes the partitioned iteration
/// contract by κ/(1 + κ), so an iterate is up to κ times its last change from the limit.
double lag_strength(const Physics& physics, double lambda, double alpha);

/// The largest rate at which a drag and the gradient of B₀ couple z⁺ and z⁻. The partitioned
/// iteration lags these too, so this over α adds to κ.
double coupling_rate(const Discretisation& d);

/// ν τ ‖∇v‖²/‖v‖², with the diffusivity of that field. Above 2 a midpoint step turns v's sign.
double step_stiffness(const Discretisation& d, int field, const Vector& v, double tau);

/// κ of a step, with all that is lagged.
inline double total_lag(const Physics& physics, double lambda, double coupling, double alpha) {
  return lag_strength(physics, lambda, alpha) + coupling / alpha;
}

/// The L² size of what rounding may have left in u or b after a step of length τ: from z± itself,
/// and from the forces that the pressure balances.
double rounding_level(const Discretisation& d, const MhdSystem& system, const State& z, double tau);
double rounding_level(const Discretisation& d, const State& pressures, const State& load,
                      const State& z, double tau);

/// That level for u and b, and its own for T.
double rounding_in_field(const Discretisation& d, int field, const State& z, double level);

}  // namespace elsa
