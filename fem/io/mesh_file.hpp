// Mesh files of Gmsh (formats 2 and 4, text or binary), of Medit and of FreeFem++.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fem/mesh/mesh.hpp"

namespace elsa {

constexpr std::size_t largest_mesh_file = 1'000'000'000;  ///< bytes
constexpr long most_mesh_items = 20'000'000;              ///< nodes, or elements

struct MeshFile {
  Mesh mesh;
  std::string format;
  std::vector<std::string> notes;  ///< what the user should know
};

/// Tells the format from the content. Throws std::invalid_argument, with the place and the cause,
/// for a file that is not a whole mesh of plane triangles.
MeshFile parse_mesh(std::string_view content);

}  // namespace elsa
