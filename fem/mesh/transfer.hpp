// From one mesh of a domain to another, by interpolation.
#pragma once

#include "fem/mesh/mesh.hpp"

namespace elsa {

/// Takes the nodal values of a P2 function on one mesh to those on the other. Throws
/// std::invalid_argument if the domains differ by more than slivers along their arcs.
SparseMatrix transfer_matrix(const Mesh& from, const Mesh& to);

}  // namespace elsa
