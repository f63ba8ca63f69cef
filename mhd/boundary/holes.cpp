#include "mhd/boundary/holes.hpp"

#include <algorithm>
#include <map>

#include "fem/edge.hpp"

namespace elsa {
namespace {

/// The boundary's loops, each in the order of its edges. One may pass through periodic sides.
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

/// −½ ∮ x·n, which is negative for the outer wall. A channel's wall never closes, and gets 0.
double area_inside(const Mesh& mesh, const std::vector<BoundaryEdge>& loop) {
  double area = 0;
  Vector2 reached = Vector2::Zero();  // from the loop's start, without the periodic jumps
  for (const BoundaryEdge& edge : loop) {
    const Vector2& start = mesh.vertices[edge.ends[0]];
    for (const EdgePoint& q : edge_quadrature(mesh, edge))
      area -= q.weight * (reached + q.x - start).dot(q.normal) / 2;
    reached += mesh.vertices[edge.ends[1]] - start;
  }
  return reached.norm() < side_lengths(mesh).minCoeff() / 2 ? area : 0;
}

}  // namespace

std::vector<Hole> holes_of(const Problem& problem, const PeriodicMatch& periodic) {
  const auto lets_field_in = [&](const BoundaryEdge& edge) {
    return problem.condition(edge.part).conductance_in_plane().value_or(HUGE_VAL) < HUGE_VAL &&
           !problem.condition(edge.part).is_of_format_1;
  };
  std::vector<Hole> holes;
  if (problem.components == 2) return holes;
  for (const std::vector<BoundaryEdge>& loop : loops_of(joints_of(problem, periodic))) {
    const double area = area_inside(problem.mesh, loop);
    if (area > 0 && std::ranges::any_of(loop, lets_field_in)) holes.push_back({loop, area});
  }
  int vertex = problem.mesh.vertex_count() - static_cast<int>(holes.size());
  for (Hole& hole : holes) hole.vertex = vertex++;
  return holes;
}

void add_hole_vertices(Problem& problem) {
  std::vector<Vector2>& vertices = problem.mesh.vertices;
  for (const Hole& hole : holes_of(problem, match_periodic_sides(problem.mesh, problem.periodic)))
    vertices.push_back(vertices[hole.edges[0].ends[0]]);
}

}  // namespace elsa
