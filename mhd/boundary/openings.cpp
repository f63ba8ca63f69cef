#include "mhd/boundary/openings.hpp"

#include <map>
#include <stdexcept>

namespace elsa {
namespace {

bool has_inlet(const Problem& problem) {
  return std::ranges::any_of(problem.boundary,
                             [](const auto& part) { return part.inlet_speed > 0; });
}

}  // namespace

std::vector<Opening> openings_of(const Problem& problem, const PeriodicMatch& periodic) {
  const auto is_open = [&](const BoundaryEdge& edge) {
    const BoundaryCondition& condition = problem.condition(edge.part);
    return condition.type == BoundaryType::outflow && !condition.is_of_format_1;
  };
  std::vector<Joint> joints = joints_of(problem, periodic);
  std::map<int, BoundaryEdge> after;  // each open edge that is in no opening yet
  for (const Joint& joint : joints) {
    if (is_open(joint.arriving)) after[joint.arriving.edge] = joint.leaving;
  }
  std::ranges::stable_sort(joints, {}, [&](const Joint& joint) { return is_open(joint.arriving); });
  std::vector<Opening> openings;
  for (const Joint& joint : joints) {
    if (!after.contains(joint.leaving.edge)) continue;
    Opening& opening = openings.emplace_back(Opening{{}, is_open(joint.arriving)});
    double length = 0;
    for (BoundaryEdge edge = joint.leaving; after.contains(edge.edge);
         edge = after.extract(edge.edge).mapped()) {
      opening.edges.push_back(edge);
      opening.has_pressure |= problem.condition(edge.part).pressure != nullptr;
      const double own = scaled_normal(problem.mesh, edge).norm();
      length += own;
      opening.centre += own / length * (edge_position(problem.mesh, edge, 0.5) - opening.centre);
    }
  }
  return openings;
}

bool share_surroundings(const Problem& problem, const std::vector<Opening>& openings) {
  return openings.size() > 1 && has_inlet(problem) &&
         std::ranges::none_of(openings, &Opening::has_pressure);
}

std::vector<BoundaryEdge> pressure_inlets(const Problem& problem, const PeriodicMatch& periodic) {
  const std::vector<Opening> openings = openings_of(problem, periodic);
  std::vector<BoundaryEdge> edges;
  for (const Opening& opening : openings) {
    if (openings.size() > 1 && !opening.is_loop && (opening.has_pressure || !has_inlet(problem)))
      edges.insert(edges.end(), opening.edges.begin(), opening.edges.end());
  }
  return edges;
}

void check_openings(const Problem& problem, const PeriodicMatch& periodic) {
  const std::vector<Opening> openings = openings_of(problem, periodic);
  if (!problem.heat || !problem.heat->buoyancy || !problem.balances_gravity ||
      share_surroundings(problem, openings) ||
      std::ranges::all_of(openings, &Opening::has_pressure))
    return;
  for (const Opening& opening : openings) {
    const Vector2 up = problem.heat->buoyancy(opening.centre).head<2>();
    const Vector2 way = opening.centre - openings[0].centre;
    if (std::abs(up.dot(way)) <= 1e-6 * up.norm() * way.norm()) continue;
    throw std::invalid_argument(
        "the outflows " + quoted_part(problem.mesh, openings[0].edges[0]) + " and " +
        quoted_part(problem.mesh, opening.edges[0]) +
        " lie at different heights, so the draught depends on the temperature outside. Give every "
        "outflow its p: for fluid at rest with the temperature T there, p is T times buoyancy·(x, "
        "y)");
  }
}

}  // namespace elsa
