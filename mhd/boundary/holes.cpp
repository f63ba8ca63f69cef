#include "mhd/boundary/holes.hpp"

#include <algorithm>

#include "fem/edge.hpp"

namespace elsa {
namespace {

/// From the start of a chain of edges to its end, without the periodic jumps.
Vector2 chord_of(const Mesh& mesh, const std::vector<BoundaryEdge>& chain) {
  Vector2 chord = Vector2::Zero();
  for (const BoundaryEdge& edge : chain)
    chord += mesh.vertices[edge.ends[1]] - mesh.vertices[edge.ends[0]];
  return chord;
}

/// −½ ∫ x·n: the area between a chain and its chord. It is negative for the outer wall.
double area_inside(const Mesh& mesh, const std::vector<BoundaryEdge>& chain) {
  double area = 0;
  Vector2 reached = Vector2::Zero();
  for (const BoundaryEdge& edge : chain) {
    const Vector2& start = mesh.vertices[edge.ends[0]];
    for (const EdgePoint& q : edge_quadrature(mesh, edge))
      area -= q.weight * (reached + q.x - start).dot(q.normal) / 2;
    reached += mesh.vertices[edge.ends[1]] - start;
  }
  return area;
}

/// The stretches of a loop that stand on a straight slip wall, or in the corner between two. A
/// perfectly conducting one is a plane of symmetry or a conductor, and in either case closes them.
std::vector<Hole> stretches_on_mirrors(const Problem& problem, std::vector<BoundaryEdge> loop) {
  const auto is_mirror = [&](const BoundaryEdge& edge) {
    const BoundaryCondition& condition = problem.condition(edge.part);
    return condition.type == BoundaryType::slip && condition.conductance_in_plane() == HUGE_VAL;
  };
  std::vector<Hole> found;
  std::ranges::rotate(loop, std::ranges::find_if(loop, is_mirror));
  if (!is_mirror(loop.front())) return found;
  loop.push_back(loop.front());
  for (auto before = loop.begin(); std::next(before) != loop.end();) {
    const auto after = std::find_if(std::next(before), loop.end(), is_mirror);
    const std::vector stretch(std::next(before), after);
    const Vector2 chord = chord_of(problem.mesh, stretch);
    const Vector2 in = chord_of(problem.mesh, {*before}).normalized();
    const Vector2 out = chord_of(problem.mesh, {*after}).normalized();
    const Vector2 off(cross(in, chord), cross(chord, out));  // each end, from the other's line
    const double turn = cross(in, out);
    if (off.norm() < 1e-3 * chord.norm()) {
      found.push_back({stretch, area_inside(problem.mesh, stretch)});
    } else if (std::abs(turn) > 1e-3 && (off / turn).minCoeff() > 0) {  // the lines meet behind it
      found.push_back({stretch, area_inside(problem.mesh, stretch) + off.prod() / turn / 2});
    }
    before = after;
  }
  return found;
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
    const Mesh& mesh = problem.mesh;
    const bool closes =
        chord_of(mesh, loop).norm() < side_lengths(mesh).minCoeff() / 2;  // unlike a channel's wall
    const Hole whole{loop, area_inside(mesh, loop)};
    for (const Hole& hole :
         closes&& whole.area > 0 ? std::vector{whole} : stretches_on_mirrors(problem, loop)) {
      if (hole.area > 1e-4 * chord_of(mesh, hole.edges).squaredNorm() &&
          std::ranges::any_of(hole.edges, lets_field_in))
        holes.push_back(hole);
    }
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
