// The midpoint rule turns the sign of a stiff mode at every step, and never damps it. At small Pm
// all of b is stiff, so a b that does not match u would ring for ever.
#pragma once

#include "mhd/mhd_system.hpp"
#include "timestep/schemes.hpp"

namespace elsa {

/// Whether a field diffuses, and nothing else damps it.
bool may_ring(const Problem& problem, const Method& method);

/// The midpoint rule. But a step in which a field would ring takes two more solves that damp it,
/// the last of which is then its stage. The scheme refers to the arguments.
Scheme midpoint_without_ringing(const Discretisation& d, const MhdSystem& system,
                                long first_step = 0);

/// The extrapolation (7) flips whatever divergence the linear solver has left, for ever. Whether
/// that is large enough for an adaptive step to take it for its own error, as once a flow has died
/// down.
bool has_flipping_divergence(const Discretisation& d, const History& history);

}  // namespace elsa
