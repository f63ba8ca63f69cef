// Local refinement: triangles are halved through their longest sides, which keeps their angles from
// shrinking (Rivara's bisection).
#pragma once

#include "fem/mesh/periodic.hpp"

namespace elsa {

/// Cuts these cells, and as many others as it takes to leave no vertex in the middle of an edge,
/// also across periodic sides. An edge that is cut gets its new vertex from `middles`.
Mesh bisect(const Mesh& mesh, const std::vector<int>& cells, const std::vector<Vector2>& middles,
            const PeriodicMatch& periodic);

/// The length of a cell's longest side.
double diameter(const Mesh& mesh, int cell);

}  // namespace elsa
