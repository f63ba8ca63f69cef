// From one mesh of a domain to another, by interpolation.

#include <algorithm>
#include <stdexcept>

#include "fem/mesh/locate.hpp"
#include "fem/space.hpp"

namespace elsa {
namespace {

/// Two meshes of one curved domain differ by slivers. But the vertices of a boundary lie on the
/// curve itself, so each must be at the other's boundary, or in such a sliver.
void check_boundary_matches(const Mesh& mesh, const Mesh& other, const char* whose,
                            const char* other_name) {
  const ProbeLocator locator(other);
  const Locator loosely(other);
  const auto is_on_wall = [&](const Vector2& point) {  // within a wall's layers, no cell would tell
    return std::ranges::any_of(other.boundary, [&](const BoundaryEdge& wall) {
      const Vector2 foot = edge_position(other, wall, nearest_on_edge(other, wall, point));
      return (foot - point).norm() < 2e-3 * scaled_normal(other, wall).norm();
    });
  };
  std::vector<bool> is_outer(other.vertex_count(), false);
  for (const BoundaryEdge& edge : other.boundary) is_outer[edge.ends[0]] = true;
  for (const BoundaryEdge& edge : mesh.boundary) {
    const Vector2& point = mesh.vertices[edge.ends[0]];
    std::optional<Location> at = locator.find(point);
    if (!at && other.is_curved()) at = loosely.find(point, 0.05);
    if (at && std::ranges::any_of(other.triangles[at->cell], [&](int v) { return is_outer[v]; }))
      continue;
    if (is_on_wall(point)) continue;
    throw std::invalid_argument("it is a run on another domain: the point " + to_string(point) +
                                " is on the boundary of " + whose + ", and not of " + other_name);
  }
}

}  // namespace

SparseMatrix transfer_matrix(const Mesh& from, const Mesh& to) {
  check_boundary_matches(to, from, "this mesh", "that one");
  check_boundary_matches(from, to, "its mesh", "this one");
  const Space space = quadratic_space(from);
  const std::vector<Vector2> nodes = quadratic_space(to).nodes;
  const Locator locator(from);
  const ProbeLocator beside_walls(from);
  std::vector<Eigen::Triplet<double>> entries;
  for (int node = 0; node < std::ssize(nodes); ++node) {
    std::optional<Location> at = locator.find(nodes[node], 0.5);
    if (!at) at = beside_walls.find(nodes[node]);
    if (!at) at = locator.nearest(nodes[node], 0.2);
    if (!at)
      throw std::invalid_argument("it is a run on another domain, which lacks the point " +
                                  to_string(nodes[node]));
    for (int k = 0; k < 6; ++k)
      entries.emplace_back(node, space.unknown(at->cell, k), at->basis.phi[k]);
  }
  SparseMatrix matrix(std::ssize(nodes), space.size());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace elsa
