// A mesh as the lists of numbers that a checkpoint holds. Its edges, and so its P2 nodes, are
// numbered as make_mesh numbers them.
#pragma once

#include "fem/mesh/mesh.hpp"

namespace elsa {

struct FlatMesh {
  std::vector<double> points;  ///< x and y of each vertex, then of any bulge
  std::vector<long> topology;  ///< the triangles' corners, then the part of each boundary edge
  long triangles = 0;
  std::vector<BoundaryPart> parts = {};
};

FlatMesh flatten(const Mesh& mesh);

/// This and the next throw std::logic_error if the numbers are no mesh.
Mesh unflatten(const FlatMesh& flat);

/// Format 1 has neither the count of the triangles nor a list of the parts, which it knows by their
/// numbers. With Scott-Vogelius elements it holds the mesh that `is_split`.
Mesh mesh_of_format_1(FlatMesh flat, bool is_split);

}  // namespace elsa
