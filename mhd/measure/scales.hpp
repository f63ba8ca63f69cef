// Sizes that tell whether a number can be trusted. None depends on the units.
#pragma once

#include "mhd/mhd_system.hpp"
#include "mhd/solution.hpp"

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

/// ‖∇v‖, as diffusion has it for that field.
double gradient_scale(const Discretisation& d, int field, const Vector& v);

/// ν for field 0, which is u, νₘ for field 1, and κ for T.
double diffusivity(const Problem& problem, int field);

/// The speed of a parcel that buoyancy has driven across the domain; 0 without buoyancy.
double free_fall_speed(const Discretisation& d, const State& z);

/// The smallest diffusivity other than zero, over the square of the domain's length.
double slowest_diffusion(const Discretisation& d);

/// ν τ ‖∇v‖²/‖v‖², with the diffusivity of that field. Above 2 a midpoint step turns v's sign.
double step_stiffness(const Discretisation& d, int field, const Vector& v, double tau);

/// The L² size of what rounding may have left in u or b after a step of length τ: from z± itself,
/// and from the forces that the pressure balances.
double rounding_level(const Discretisation& d, const MhdSystem& system, const State& z, double tau);
double rounding_level(const Solution& solution);

/// That level for u and b, and its own for T.
double rounding_in_field(const Discretisation& d, int field, const State& z, double level);

}  // namespace elsa
