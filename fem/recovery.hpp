// The gradient of a P2 function is worst at the corners of its cells. That of a cubic fitted to the
// nodes around a vertex is of a higher order there (Zhang and Naga's recovery).
#pragma once

#include "fem/mesh/periodic.hpp"
#include "fem/space.hpp"

namespace elsa {

/// From the nodal values of a P2 function to those of its derivatives by x and by y.
std::array<SparseMatrix, 2> fitted_derivatives(const Mesh& mesh, const Space& space,
                                               const PeriodicMatch& periodic);

}  // namespace elsa
