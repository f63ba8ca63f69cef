// The linear system in all the unknowns at once, which Newton's method and the modes solve.
#pragma once

#include "mhd/terms.hpp"

namespace elsa {

/// One sum for all the pieces that have the same place and the same pattern. It refers to their
/// matrices. A LinearSystem's work and memory grow with the number of its blocks.
std::vector<LinearSystem::Sum> block_sums(const Discretisation& d, const Pieces& pieces);

Constraints coupled_constraints(const Discretisation& d);
Turns coupled_turns(const Discretisation& d);

}  // namespace elsa
