// Mesh files of Gmsh (formats 2 and 4, text or binary), of Medit and of FreeFem++.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fem/mesh/mesh.hpp"

namespace elsa {

constexpr std::size_t largest_mesh_file = 1'000'000'000;  ///< bytes
constexpr long most_mesh_items = 20'000'000;              ///< nodes, or elements

/// Where a mesh may not be what its maker meant.
struct MeshDoubt {
  std::string text;
  bool is_grave = false;                            ///< it is likely to change the flow
  std::vector<std::array<Vector2, 2>> places = {};  ///< the edges that it is about
  bool is_fatal = false;  ///< no flow on this mesh can be the one that was meant
};

struct ExaminedMesh {
  Mesh mesh;
  std::string format;
  std::vector<MeshDoubt> doubts = {};
};

/// Tells the format from the content. `curved` asks for triangles of second order, and keeps their
/// shape; none keeps it if they are of that order and do not fold. Throws std::invalid_argument,
/// with the place and the cause, for a file that is not a whole mesh of plane triangles.
ExaminedMesh examine_mesh_file(std::string_view content, std::optional<bool> curved = false);

/// Boundary edges that have a triangle on their outer side too: nodes that were not merged, a node
/// that hangs on an edge, or pieces that overlap.
std::vector<MeshDoubt> find_seams(const Mesh& mesh);

}  // namespace elsa
