// A case that does not march: its steady state, its modes, or both.
#pragma once

#include "apps/base/csv.hpp"
#include "apps/case/case.hpp"
#include "mhd/stability/modes.hpp"
#include "mhd/stability/steady.hpp"

namespace elsa {

/// Warns of what the mesh or the walls cannot be trusted with. Each Newton step is told, and added
/// to `steps`. Throws NoSteadyState.
SteadyState solve_for_steady_state(double tolerance, const Discretisation& d, const State& guess,
                                   Table& steps);

/// Finds at least one, or throws std::runtime_error.
ModeSearch search_for_modes(const ModePlan& plan, const Discretisation& d, const State& z);

}  // namespace elsa
