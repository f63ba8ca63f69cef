// The walls that are refused, since their conditions contradict each other or are ambiguous.
#include <cmath>
#include <stdexcept>

#include "fem/edge.hpp"
#include "fem/io/text.hpp"
#include "mhd/boundary/conductors.hpp"
#include "mhd/boundary/walls.hpp"

namespace elsa {
namespace {

using std::numbers::pi;

/// On straight triangles a gentle turn may be a corner or stand for a curve, and the flows differ.
void check_slip_joint(const Problem& problem, const Joint& joint) {
  constexpr double wobble = 0.01;    // a turn that rounded coordinates may give to short edges
  constexpr double corner = 0.6435;  // 37°
  const Mesh& mesh = problem.mesh;
  const auto& [edge, next, turn] = joint;
  if (mesh.is_curved() || std::abs(turn) <= wobble || std::abs(turn) > corner ||
      !is_plain_slip(problem.condition(edge.part)) || !is_plain_slip(problem.condition(next.part)))
    return;
  const std::string part = quoted_part(mesh, edge);
  const std::string what = edge.part == next.part
                               ? "the slip wall " + part + " bends"
                               : "the corner between the slip walls " + part + " and " +
                                     quoted_part(mesh, next) + " turns";
  throw std::invalid_argument(
      message<3>(what, " by ", std::abs(turn) * 180 / pi, " degrees at ",
                 to_string(mesh.vertices[edge.ends[1]]),
                 "; slip needs straight walls, and corners that turn by over 37 degrees. For an "
                 "arc, take curved triangles: mesh.curved = true"));
}

void check_condition(const Problem& problem, int part) {
  const BoundaryCondition& condition = problem.condition(part);
  const auto refuse = [&](const std::string& reason) {
    throw std::invalid_argument("on \"" + problem.mesh.parts[part].name + "\", " + reason);
  };
  if (condition.type == BoundaryType::outflow && conducts(condition))
    refuse("an outflow does not go with conducting, which would spoil the flow. Choose insulating");
  if (condition.type != BoundaryType::outflow && condition.pressure)
    refuse("a pressure can be given only at an outflow");
  if (!condition.conductance) return;
  if (!conducts(condition)) refuse("a conductance goes only with magnetic = \"conducting\"");
  if (!(*condition.conductance >= 0)) refuse("the conductance must not be negative");
}

void check_field_along_slip(const Problem& problem, const PeriodicMatch& periodic, double t) {
  double largest = 0;
  double crossing = 0;
  BoundaryEdge worst;
  for (const BoundaryEdge& edge : edges_where(problem, periodic, is_plain_slip)) {
    const Vector2 b0 = problem.b0_at(edge_position(problem.mesh, edge, 0.5), t);
    const double across = std::abs(b0.dot(nodal_normals(problem.mesh, edge)[1]));
    if (across > crossing) worst = edge;
    crossing = std::max(crossing, across);
    largest = std::max(largest, b0.norm());
  }
  if (crossing <= 1e-3 * largest) return;
  throw std::invalid_argument("b0 crosses the slip wall " + quoted_part(problem.mesh, worst) +
                              "; slip needs b0.n = 0, or else magnetic = \"conducting\" or "
                              "\"insulating\"");
}

void check_inlets(const Problem& problem, const PeriodicMatch& periodic) {
  for (const auto& [edge, longest] : coarse_inlet_edges(problem, periodic)) {
    throw std::invalid_argument(
        message<2>("at the insulating inlet ", quoted_part(problem.mesh, edge),
                   " a false field would grow, since nu_m is too small for cells "
                   "of this size. Take cells under ",
                   longest, " there, or say what field the stream brings, as b = [0, 0] does"));
  }
}

}  // namespace

/// Nothing but diffusion holds the b·n that a stream brings through an insulator. Where a strong B₀
/// along the inlet couples that to u, the mesh's error would make it grow.
std::vector<std::pair<BoundaryEdge, double>> coarse_inlet_edges(const Problem& problem,
                                                                const PeriodicMatch& periodic) {
  const auto lets_field_in = [](const BoundaryCondition& condition) {
    return condition.inlet_speed > 0 && type_for(1, condition) == BoundaryType::outflow;
  };
  std::vector<std::pair<BoundaryEdge, double>> coarse;
  for (const BoundaryEdge& edge : edges_where(problem, periodic, lets_field_in)) {
    const double speed = problem.condition(edge.part).inlet_speed;
    const Vector2 x = edge_position(problem.mesh, edge, 0.5);
    const Vector2 normal = scaled_normal(problem.mesh, edge);
    const Vector2 b0 =
        problem.physics.b0 + (problem.varying_b0 ? problem.varying_b0(x) : Vector2::Zero());
    const double along = cross(normal.normalized(), b0) / speed;
    const double longest = std::max(15.0, 40 / (along * along)) * problem.physics.nu_m / speed;
    if (std::abs(along) >= 0.1 && normal.norm() > longest) coarse.emplace_back(edge, longest);
  }
  return coarse;
}

void check_walls(const Problem& problem, const PeriodicMatch& periodic) {
  check_inlets(problem, periodic);
  for (int part = 0; part < std::ssize(problem.mesh.parts); ++part) check_condition(problem, part);
  for (const Joint& joint : joints_of(problem, periodic)) check_slip_joint(problem, joint);
  if (!problem.changing_b0) check_field_along_slip(problem, periodic, 0);
}

void check_walls_in_time(const Problem& problem, const PeriodicMatch& periodic, double from,
                         double to) {
  if (problem.changing_b0) check_field_along_slip(problem, periodic, to);
  check_frozen_flux(problem, periodic, from, to);
}

}  // namespace elsa
