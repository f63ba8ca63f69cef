#include "mhd/adapt/wall_layers.hpp"

#include "fem/edge.hpp"
#include "mhd/boundary/corners.hpp"

namespace elsa {
namespace {

/// With d = √(ν νₘ), Hartmann's layer is d/|B·n| thick. Where the wall runs along the field,
/// Shercliff's is about √(d L/|B|). Without a field, viscosity makes one of 2√(ν L/U).
double thickness_on(const Problem& problem, const BoundaryEdge& edge, double t, double speed,
                    double length) {
  const BoundaryCondition& condition = problem.condition(edge.part);
  const double nu = problem.physics.nu;
  const double d = std::sqrt(nu * problem.physics.nu_m);
  double thickness = length;
  if (condition.type == BoundaryType::value && condition.inlet_speed == 0 && nu * speed > 0)
    thickness = std::min(thickness, 2 * std::sqrt(nu * length / speed));
  if (d == 0 || (condition.type != BoundaryType::value && !condition.magnetic)) return thickness;
  for (const EdgePoint& q : edge_quadrature(problem.mesh, edge)) {
    const Vector2 b0 = problem.b0_at(q.x, t);
    thickness = std::min(
        {thickness, d / std::abs(b0.dot(q.normal)), 0.8 * std::sqrt(d * length / b0.norm())});
  }
  return thickness;
}

double thinnest(const LayeredWall& wall) { return std::ranges::min(wall.thickness); }

}  // namespace

std::vector<LayeredWall> layered_walls(const Problem& problem, double start, double end,
                                       double speed) {
  const double length = 2 * range_of(problem.mesh);  // half the side of a square
  const std::vector<Joint> joints =
      joints_of(problem, match_periodic_sides(problem.mesh, problem.periodic));
  std::set<int> after_corner;
  for (const Joint& joint : joints) {
    if (std::abs(joint.turn) > gentle_turn) after_corner.insert(joint.leaving.edge);
  }
  const auto begins_wall = [&](const BoundaryEdge& edge) {
    return after_corner.contains(edge.edge);
  };
  std::vector<LayeredWall> walls;
  for (std::vector<BoundaryEdge> loop : loops_of(joints)) {
    std::ranges::rotate(loop, std::ranges::find_if(loop, begins_wall));
    for (const BoundaryEdge& edge : loop) {
      if (&edge == loop.data() || begins_wall(edge)) walls.emplace_back();
      walls.back().edges.push_back(edge);
      double& thickness = walls.back().thickness.emplace_back(length);
      for (int k = 0; k <= (problem.changing_b0 ? 16 : 0); ++k)
        thickness = std::min(
            thickness,
            thickness_on(problem, edge, std::lerp(start, end, std::sqrt(k / 16.0)), speed, length));
      thickness = std::max(thickness, 1e-7 * length);
    }
  }
  std::erase_if(walls, [&](const LayeredWall& wall) { return thinnest(wall) > length / 5; });
  std::ranges::stable_sort(walls, std::greater{}, thinnest);
  return walls;
}

}  // namespace elsa
