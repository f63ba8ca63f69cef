#include "mhd/adapt/wall_layers.hpp"

#include "fem/edge.hpp"
#include "mhd/boundary/corners.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

/// With d = √(ν νₘ), Hartmann's layer is d/|B·n| thick. Where the wall runs along the field,
/// Shercliff's is about √(d L/|B|).
double magnetic_layer(const Problem& problem, const EdgePoint& q, double t, double length) {
  const double d = std::sqrt(problem.physics.nu * problem.physics.nu_m);
  const Vector2 b0 = problem.b0_at(q.x, t);
  return d > 0 ? std::min(d / std::abs(b0.dot(q.normal)), 0.8 * std::sqrt(d * length / b0.norm()))
               : length;
}

/// Of what diffuses at this rate: 2√(κ L/U) beside a flow, and κ/(u·n) where the fluid leaves.
double diffusive_layer(double kappa, double speed, double outward, double length) {
  if (kappa == 0 || outward < -1e-3 * speed) return length;
  return std::min(2 * std::sqrt(kappa * length / speed), kappa / std::max(outward, 1e-300));
}

double thickness_on(const Problem& problem, const BoundaryEdge& edge, double t, double speed,
                    double length) {
  const BoundaryCondition& condition = problem.condition(edge.part);
  const double nu = problem.physics.nu;
  double thickness = length;
  for (const EdgePoint& q : edge_quadrature(problem.mesh, edge)) {
    double outward = condition.type == BoundaryType::outflow ? speed : 0;
    if (condition.inlet_speed > 0) {
      const ElsasserValue z = condition.value(q.x, t);
      outward = q.normal.dot((z[plus] + z[minus]).head<2>()) / 2;
    }
    const bool holds_u = condition.type == BoundaryType::value;
    if (holds_u || condition.magnetic)
      thickness = std::min(thickness, magnetic_layer(problem, q, t, length));
    if (holds_u) thickness = std::min(thickness, diffusive_layer(nu, speed, outward, length));
    if (holds_u && problem.drag && nu > 0)
      thickness = std::min(thickness, std::sqrt(nu / problem.drag(q.x)));
    if (condition.temperature)
      thickness = std::min(thickness, diffusive_layer(diffusivity(problem, temperature_group),
                                                      speed, outward, length));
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
      for (int k = 0; k <= (problem.changing_b0 ? 16 : 1); ++k)
        thickness = std::min(
            thickness, thickness_on(problem, edge, std::lerp(start, end, std::sqrt(1 - k / 16.0)),
                                    speed, length));
      thickness = std::max(thickness, 1e-7 * length);
    }
  }
  std::erase_if(walls, [&](const LayeredWall& wall) { return thinnest(wall) > length / 5; });
  std::ranges::stable_sort(walls, std::greater{}, thinnest);
  return walls;
}

}  // namespace elsa
