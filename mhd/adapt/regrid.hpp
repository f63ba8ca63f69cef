// Takes a run from one mesh to another.
#pragma once

#include "mhd/solution.hpp"

namespace elsa {

/// Interpolates each level, and projects it, so that it has no divergence and meets the walls. It
/// keeps what the equations keep: the flux through each hole, and the means that no wall fixes.
History regrid(History history, const Discretisation& from, const Discretisation& to);

/// z, with those quantities taken from another state on its mesh.
State with_conserved_of(const Discretisation& d, const State& z, const State& other);

}  // namespace elsa
