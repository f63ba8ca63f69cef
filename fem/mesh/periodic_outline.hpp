// Delaunay meshes whose opposite sides match.
#pragma once

#include "fem/mesh/delaunay.hpp"

namespace elsa {

/// The mesh of delaunay_mesh, if that is periodic in these directions (0 for x, 1 for y). Otherwise
/// each side also gets the vertices of the other, as far as the outline allows.
Mesh periodic_delaunay_mesh(const Outline& outline, const MeshQuality& quality,
                            const std::vector<int>& directions);

}  // namespace elsa
