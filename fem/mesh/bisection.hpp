// Local refinement: triangles are halved through their longest sides, which keeps their angles from
// shrinking (Rivara's bisection).
#pragma once

#include "fem/mesh/periodic.hpp"

namespace elsa {

struct Subdivision {
  Mesh mesh;
  std::vector<int> parents;  ///< the cell that each was cut from
};

/// Cuts these cells, and as many others as it takes to leave no vertex in the middle of an edge,
/// also across periodic sides. An edge that is cut gets its new vertex from `middles`.
Subdivision bisect(const Mesh& mesh, const std::vector<int>& cells,
                   const std::vector<Vector2>& middles, const PeriodicMatch& periodic);

/// The length of a cell's side k, and of its longest.
double side_length(const Mesh& mesh, int cell, int k);
double diameter(const Mesh& mesh, int cell);

}  // namespace elsa
