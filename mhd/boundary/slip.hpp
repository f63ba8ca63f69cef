// Slip walls: z±·n = 0. The weak form then makes the tangential stress and the current vanish.
#pragma once

#include "fem/constraints.hpp"
#include "fem/space.hpp"
#include "mhd/problem.hpp"

namespace elsa::internal {

/// Throws std::invalid_argument if a wall is curved, or if B₀ crosses it.
void constrain_slip(const Problem& problem, const Space& space,
                    const std::vector<BoundaryEdge>& edges, Constraints& constraints);

}  // namespace elsa::internal
