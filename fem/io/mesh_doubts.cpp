#include "fem/io/mesh_doubts.hpp"

#include <algorithm>

#include "fem/mesh/locate.hpp"

namespace elsa {

std::vector<MeshDoubt> find_seams(const Mesh& mesh) {
  constexpr double just_outside = 1e-3;  // of the edge's length
  const Locator locator(mesh);
  MeshDoubt seam{"", true};
  for (const BoundaryEdge& edge : mesh.boundary) {
    const Vector2& a = mesh.vertices[edge.ends[0]];
    const Vector2& b = mesh.vertices[edge.ends[1]];
    const auto found = locator.find((a + b) / 2 + just_outside * scaled_normal(mesh, edge), 0);
    if (found && std::ranges::count(mesh.triangle_edges[found->cell], edge.edge) == 0)
      seam.places.push_back({a, b});
  }
  if (seam.places.empty()) return {};

  const std::string where = to_string((seam.places[0][0] + seam.places[0][1]) / 2);
  seam.text =
      is_connected(mesh)
          ? "the mesh has a seam near " + where + ": " + std::to_string(seam.places.size()) +
                " boundary edges coincide with others or lie inside the mesh. They act as "
                "a wall, and nothing flows across"
          : "the pieces of the mesh touch or overlap near " + where + ", and are not joined";
  seam.text +=
      ". In Gmsh, join surfaces with Coherence or BooleanFragments, or cut one out of another "
      "with BooleanDifference";
  return {seam};
}

}  // namespace elsa
