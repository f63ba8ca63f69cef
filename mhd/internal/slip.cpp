#include "mhd/internal/slip.hpp"

#include <cmath>
#include <map>
#include <stdexcept>

#include "fem/edge.hpp"

namespace elsa::internal {
namespace {

constexpr double straight = 1e-7;  // the sine of an angle that counts as none

/// At a corner both normal components vanish, and so does z. On a polygon that stands for a curve
/// every vertex would be such a corner, and the wall would not slip at all.
void check_wall(const Problem& problem, const std::vector<BoundaryEdge>& edges) {
  std::map<int, Vector2> normal_at;
  for (const BoundaryEdge& edge : edges) {
    const Vector2 n = nodal_normals(problem.mesh, edge)[1];
    const std::string wall = "the slip wall \"" + problem.mesh.parts[edge.part].name + "\"";
    if (std::abs(problem.physics.b0.dot(n)) > straight * problem.physics.b0.norm()) {
      throw std::invalid_argument("b0 crosses " + wall + "; slip needs b0.n = 0");
    }
    for (const int vertex : edge.ends) {
      const Vector2& other = normal_at.emplace(vertex, n).first->second;
      const bool is_corner = other.dot(n) < 0.8;  // a turn of over 37°
      if (!is_corner && std::abs(cross(other, n)) > straight) {
        throw std::invalid_argument(wall + " bends at " + to_string(problem.mesh.vertices[vertex]) +
                                    "; slip needs straight walls");
      }
    }
  }
}

/// n₁z₁ + n₂z₂ = 0, solved for the component with the larger coefficient.
void forbid_crossing(const Space& space, int node, const Vector2& n, Constraints& constraints) {
  const int tied = std::abs(n.x()) > std::abs(n.y()) ? 0 : 1;
  const int master = 1 - tied;
  const double factor = std::abs(n[master]) < straight ? 0 : -n[master] / n[tied];
  constraints.tie(tied * space.size() + node, master * space.size() + node, factor);
}

}  // namespace

void constrain_slip(const Problem& problem, const Space& space,
                    const std::vector<BoundaryEdge>& edges, Constraints& constraints) {
  check_wall(problem, edges);
  for (const BoundaryEdge& edge : edges) {
    const std::array<int, 3> nodes = edge_nodes(problem.mesh, edge);
    const std::array<Vector2, 3> normals = nodal_normals(problem.mesh, edge);
    for (int i = 0; i < 3; ++i) forbid_crossing(space, nodes[i], normals[i], constraints);
  }
}

}  // namespace elsa::internal
