// Where a mesh may not be what its maker meant.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fem/mesh/mesh.hpp"

namespace elsa {

struct MeshDoubt {
  std::string text;
  bool is_grave = false;                            ///< it is likely to change the flow
  std::vector<std::array<Vector2, 2>> places = {};  ///< the edges that it is about
};

struct ExaminedMesh {
  Mesh mesh;
  std::string format;
  std::vector<MeshDoubt> doubts = {};
};

/// parse_mesh, with the weight and the places of its notes. `curved` asks for triangles of second
/// order, and keeps their shape.
ExaminedMesh examine_mesh_file(std::string_view content, bool curved = false);

/// Boundary edges that have a triangle on their outer side too: nodes that were not merged, a node
/// that hangs on an edge, or pieces that overlap.
std::vector<MeshDoubt> find_seams(const Mesh& mesh);

}  // namespace elsa
