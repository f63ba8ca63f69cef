// The midpoint rule turns the sign of a stiff mode at every step, and never damps it. At small Pm
// all of b is stiff, so a b that does not match u would ring for ever.
#pragma once

#include "mhd/mhd_system.hpp"
#include "timestep/schemes.hpp"

namespace elsa {

/// Whether one field may be stiff at steps that suit another, and nothing else damps it.
bool may_ring(const Problem& problem, const Method& method);

/// The midpoint rule. But a field that would ring takes the second half of the step by backward
/// Euler, as it took the first. That half is then the stage. The scheme refers to the arguments.
Scheme midpoint_without_ringing(const Discretisation& d, const MhdSystem& system);

}  // namespace elsa
