#include "mhd/boundary/walls.hpp"

#include <cmath>
#include <map>

#include "fem/edge.hpp"

namespace elsa {
namespace {

/// The directions that the edges at a node forbid. They are ∫ φ n, or that turned by a right angle,
/// and not unit vectors: only so does their sum leave no flux through a curved wall.
using Directions = std::vector<Vector2>;

/// Their sum, or nothing at a corner, where both components vanish.
std::optional<Vector2> common_direction(const Directions& directions) {
  const Vector2& first = directions[0];
  Vector2 sum = Vector2::Zero();
  for (const Vector2& n : directions) {
    if (std::abs(cross(first.normalized(), n.normalized())) > std::sin(gentle_turn))
      return std::nullopt;
    sum += std::copysign(1.0, first.dot(n)) * n;
  }
  return sum.normalized();
}

/// n₁z₁ + n₂z₂ = 0, solved for the component with the larger coefficient.
void forbid_component(const Space& space, int node, const Vector2& n, Constraints& constraints) {
  constexpr double straight = 1e-7;  // the sine of an angle that counts as none
  const int tied = std::abs(n.x()) > std::abs(n.y()) ? 0 : 1;
  const int master = 1 - tied;
  const double factor = std::abs(n[master]) < straight ? 0 : -n[master] / n[tied];
  constraints.tie(tied * space.size() + node, master * space.size() + node, factor);
}

}  // namespace

BoundaryType type_for(int field, const BoundaryCondition& condition) {
  if (field == 0 || !condition.magnetic) return condition.type;
  return condition.conductance_in_plane() == HUGE_VAL ? BoundaryType::slip : BoundaryType::outflow;
}

std::vector<BoundaryEdge> edges_where(const Problem& problem, const PeriodicMatch& periodic,
                                      const std::function<bool(const BoundaryCondition&)>& test) {
  std::vector<BoundaryEdge> found;
  for (std::size_t e = 0; e < problem.mesh.boundary.size(); ++e) {
    const BoundaryEdge& edge = problem.mesh.boundary[e];
    if (!periodic.is_periodic[e] && test(problem.condition(edge.part))) found.push_back(edge);
  }
  return found;
}

std::vector<Joint> joints_of(const Problem& problem, const PeriodicMatch& periodic) {
  const Mesh& mesh = problem.mesh;
  const std::vector<int> representative = periodic_representatives(mesh, periodic);
  const std::vector<BoundaryEdge> edges =
      edges_where(problem, periodic, [](const BoundaryCondition&) { return true; });
  std::map<int, BoundaryEdge> leaving;
  for (const BoundaryEdge& edge : edges) leaving[representative[edge.ends[0]]] = edge;

  std::vector<Joint> joints;
  for (const BoundaryEdge& edge : edges) {
    const auto next = leaving.find(representative[edge.ends[1]]);
    if (next == leaving.end()) continue;
    const Vector2 a = scaled_normal(mesh, edge, 1);
    const Vector2 b = scaled_normal(mesh, next->second, 0);
    joints.push_back({edge, next->second, std::atan2(cross(a, b), a.dot(b))});
  }
  return joints;
}

std::vector<std::vector<BoundaryEdge>> loops_of(const std::vector<Joint>& joints) {
  std::map<int, BoundaryEdge> next;
  for (const Joint& joint : joints) next[joint.arriving.edge] = joint.leaving;
  std::vector<std::vector<BoundaryEdge>> loops;
  while (!next.empty()) {
    std::vector<BoundaryEdge>& loop = loops.emplace_back();
    for (int edge = next.begin()->first; next.contains(edge); edge = loop.back().edge)
      loop.push_back(next.extract(edge).mapped());
  }
  return loops;
}

void constrain_walls(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                     int field, Constraints& constraints) {
  const auto insulates = [&](const BoundaryCondition& condition) {
    return field == 1 && condition.conductance_in_plane() == 0.0;
  };
  const auto fixes_one = [&](const BoundaryCondition& condition) {
    return insulates(condition) || type_for(field, condition) == BoundaryType::slip;
  };
  const std::vector<int> representative = periodic_representatives(problem.mesh, periodic);
  std::map<int, Directions> forbidden;
  for (const BoundaryEdge& edge : edges_where(problem, periodic, fixes_one)) {
    const BoundaryCondition& condition = problem.condition(edge.part);
    const std::array<int, 3> nodes = edge_nodes(problem.mesh, edge);
    const std::array<Vector2, 3> normals = flux_weights(problem.mesh, edge);
    for (int i = 0; i < 3; ++i) {
      const Vector2 tangent(-normals[i].y(), normals[i].x());
      forbidden[representative[nodes[i]]].push_back(insulates(condition) ? tangent : normals[i]);
    }
  }
  for (const auto& [node, directions] : forbidden) {
    if (const std::optional<Vector2> n = common_direction(directions)) {
      forbid_component(space, node, *n, constraints);
    } else {
      for (const int c : {0, 1}) constraints.fix(c * space.size() + node);
    }
  }
}

}  // namespace elsa
