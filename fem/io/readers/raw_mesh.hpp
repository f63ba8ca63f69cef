// What a mesh file says, in any format, and the readers of the formats.
#pragma once

#include <map>

#include "fem/io/mesh_file.hpp"
#include "fem/io/readers/scanner.hpp"

namespace elsa::internal {

struct RawMesh {
  std::string format;
  std::vector<Vector3> points = {};
  std::vector<Triangle> triangles = {};
  std::vector<EdgeLabel> labels = {};     ///< with the file's numbers as their parts
  std::map<int, std::string> names = {};  ///< by those numbers
  bool labels_are_chosen = true;          ///< by the user, and not just the geometry's curves
  bool is_curved = false;
  std::vector<Triangle> middles = {};  ///< of the sides of each triangle that is of second order
  std::vector<MeshDoubt> doubts = {};

  void remark(const std::string& text) { doubts.emplace_back().text = text; }
};

RawMesh read_gmsh(Scanner& in);
RawMesh read_freefem(Scanner& in);
RawMesh read_medit(Scanner& in);

constexpr const char* has_quadrilaterals =
    "the mesh has quadrilaterals, and Elsa needs triangles; remove Recombine";
constexpr const char* has_solids =
    "the mesh has 3D cells (tetrahedra, hexahedra, prisms or pyramids), and Elsa needs triangles "
    "in the plane; mesh with gmsh -2";

}  // namespace elsa::internal
