// Pieces as blocks for a LinearSystem, whose work and memory grow with the number of its blocks.
#pragma once

#include "mhd/terms.hpp"

namespace elsa::internal {

/// One sum for all the pieces that have the same place and the same pattern. It refers to their
/// matrices.
std::vector<LinearSystem::Sum> block_sums(const Discretisation& d, const Pieces& pieces);

}  // namespace elsa::internal
