#include "mhd/boundary/slip.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>
#include <sstream>
#include <stdexcept>

#include "fem/edge.hpp"
#include "mhd/boundary/wall_checks.hpp"
#include "mhd/boundary/walls.hpp"

namespace elsa::internal {
namespace {

constexpr double wobble = 0.01;    // a turn that rounded coordinates may give to short edges
constexpr double corner = 0.6435;  // a turn of 37°, or more
constexpr const char* or_curved = ". For an arc, take curved triangles: mesh.curved = true";

using Wall = std::vector<BoundaryEdge>;  ///< edges that follow one another with hardly a turn

/// Whether the wall goes straight on. At a corner both normal components vanish, and so does z. On
/// a polygon that stands for a curve every vertex would be such a corner, and nothing would slip.
bool goes_on(const Mesh& mesh, const BoundaryEdge& edge, const BoundaryEdge& next) {
  const Vector2 a = scaled_normal(mesh, edge);
  const Vector2 b = scaled_normal(mesh, next);
  const double turn = std::atan2(std::abs(cross(a, b)), a.dot(b));
  if (turn <= wobble || turn > corner) return turn <= wobble;
  std::ostringstream text;
  text.precision(3);
  text << (edge.part == next.part ? "the slip wall " + quoted_part(mesh, edge) + " bends"
                                  : "the corner between the slip walls " + quoted_part(mesh, edge) +
                                        " and " + quoted_part(mesh, next) + " turns")
       << " by " << turn * 180 / std::numbers::pi << " degrees at "
       << to_string(mesh.vertices[edge.ends[1]])
       << "; slip needs straight walls, and corners that turn by over 37 degrees" << or_curved;
  throw std::invalid_argument(text.str());
}

std::vector<Wall> find_walls(const Mesh& mesh, const std::vector<BoundaryEdge>& edges) {
  std::map<int, BoundaryEdge> leaving;
  for (const BoundaryEdge& edge : edges) leaving[edge.ends[0]] = edge;
  std::set<int> inner_vertices;
  for (const BoundaryEdge& edge : edges) {
    const auto next = leaving.find(edge.ends[1]);
    if (next != leaving.end() && goes_on(mesh, edge, next->second))
      inner_vertices.insert(next->first);
  }
  std::vector<Wall> walls;
  for (const BoundaryEdge& edge : edges) {
    if (!inner_vertices.contains(edge.ends[0])) walls.push_back({edge});
  }
  for (Wall& wall : walls) {
    while (inner_vertices.erase(wall.back().ends[1]) > 0)
      wall.push_back(leaving[wall.back().ends[1]]);
  }
  if (inner_vertices.empty()) return walls;
  throw std::invalid_argument("the slip wall " +
                              quoted_part(mesh, leaving[*inner_vertices.begin()]) +
                              " bends into a loop; slip needs straight walls" + or_curved);
}

/// The normal of the line between its ends. It may miss that line as six digits in a file would.
Vector2 checked_normal(const Problem& problem, const Wall& wall) {
  const Mesh& mesh = problem.mesh;
  const Vector2& start = mesh.vertices[wall.front().ends[0]];
  const Vector2& end = mesh.vertices[wall.back().ends[1]];
  const double length = (end - start).norm();
  const double slack = std::min(2e-5 * std::max(start.norm(), end.norm()), 1e-3 * length);
  Vector2 n = Vector2((end - start).y(), -(end - start).x()) / length;

  const auto miss = [&](const BoundaryEdge& e) {
    return std::abs((mesh.vertices[e.ends[0]] - start).dot(n));
  };
  const BoundaryEdge& worst = *std::ranges::max_element(wall, {}, miss);
  if (miss(worst) > slack) {
    std::ostringstream text;
    text << "the slip wall " << quoted_part(mesh, worst)
         << " bends: " << to_string(mesh.vertices[worst.ends[0]]) << " lies " << miss(worst)
         << " off the line between its ends; slip needs straight walls" << or_curved;
    throw std::invalid_argument(text.str());
  }
  if (std::abs(problem.physics.b0.dot(n)) > slack / length * problem.physics.b0.norm()) {
    refuse_crossed_slip(mesh, worst);
  }
  return n;
}

}  // namespace

void constrain_slip(const Problem& problem, const Space& space,
                    const std::vector<BoundaryEdge>& edges, Constraints& constraints) {
  for (const Wall& wall : find_walls(problem.mesh, edges)) {
    const Vector2 n = checked_normal(problem, wall);
    for (const BoundaryEdge& edge : wall) {
      for (const int node : edge_nodes(problem.mesh, edge))
        forbid_component(space, node, n, constraints);
    }
  }
}

}  // namespace elsa::internal
