// Periodic sides: boundary edges that a shift lays onto each other.
#pragma once

#include <vector>

#include "fem/mesh/mesh.hpp"

namespace elsa {

struct PeriodicMatch {
  std::vector<std::array<int, 2>> node_pairs;  ///< P2 nodes that are one and the same
  std::vector<bool> is_periodic;               ///< for each edge of Mesh::boundary
};

/// Matches the lowest side in each direction (0 for x, 1 for y) with the highest. Throws
/// std::invalid_argument if a vertex of one has no partner on the other.
PeriodicMatch match_periodic_sides(const Mesh& mesh, const std::vector<int>& directions);

/// For each P2 node, the one that stands for it and for all its periodic images.
std::vector<int> periodic_representatives(const Mesh& mesh, const PeriodicMatch& match);

}  // namespace elsa
