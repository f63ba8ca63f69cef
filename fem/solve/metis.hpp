// METIS, reached through CHOLMOD as UMFPACK reaches it.
#pragma once

#include <array>
#include <vector>

namespace elsa::internal {

/// The nodes 0 … count − 1 of a graph, in the order of a nested dissection. Links may repeat.
std::vector<int> metis_order(int count, const std::vector<std::array<int, 2>>& links);

}  // namespace elsa::internal
