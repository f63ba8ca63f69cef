#include "mhd/boundary/conductors.hpp"

#include <cmath>
#include <stdexcept>

#include "fem/edge.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

bool is_perfect(const BoundaryCondition& condition) {
  return condition.conductance_in_plane() == HUGE_VAL;
}

bool may_slide(const BoundaryCondition& condition) {
  return is_perfect(condition) && condition.carries_conductor();
}

Vector3 conductor_velocity(const BoundaryCondition& condition, const Vector2& x, double t) {
  if (!may_slide(condition)) return Vector3::Zero();
  const ElsasserValue z = condition.value(x, t);
  return (z[plus] + z[minus]) / 2;
}

/// The terms of the law on one edge, each with the size that it would have if B₀ were normal to it.
struct EdgeLaw {
  double flux_rate = 0;
  double electric_field = 0;
  double size = 0;
};

EdgeLaw law_on(const Problem& problem, const BoundaryEdge& edge, double from, double to) {
  const double t = (from + to) / 2;
  const Vector2 chord_normal = scaled_normal(problem.mesh, edge);
  const Vector3 u =
      conductor_velocity(problem.condition(edge.part), edge_position(problem.mesh, edge, 0.5), t);
  const double speed = cross(chord_normal.normalized(), u.head<2>());
  EdgeLaw law;
  for (const EdgePoint& q : edge_quadrature(problem.mesh, edge)) {
    const Vector2 motional = speed * problem.b0_at(q.x, t) / chord_normal.norm();
    const Vector2 rate = problem.b0_rate(q.x, from, to);
    law.flux_rate += q.weight * rate.dot(q.normal);
    law.electric_field += q.weight * motional.dot(q.normal);
    law.size += q.weight * (rate.norm() + motional.norm());
  }
  return law;
}

/// Whether the two conductors at a joint slide past each other along z, while B₀ crosses one.
bool shear_along_z(const Problem& problem, const Joint& joint, double t) {
  const Vector2& x = problem.mesh.vertices[joint.leaving.ends[0]];
  const Vector2 b0 = problem.b0_at(x, t);
  std::vector<double> speeds;
  double across = 0;
  double size = 0;
  for (const BoundaryEdge& edge : {joint.arriving, joint.leaving}) {
    const BoundaryCondition& condition = problem.condition(edge.part);
    const auto speed_at = [&](const Vector2& at) {
      return conductor_velocity(condition, at, t).z();
    };
    if (!is_perfect(condition) || problem.components == 2) return false;
    speeds.push_back(speed_at(x));
    size = std::max(size, std::abs(speed_at(edge_position(problem.mesh, edge, 0.5))));
    across = std::max(across, std::abs(b0.dot(nodal_normals(problem.mesh, edge)[1])));
  }
  return size > 0 && std::abs(speeds[0] - speeds[1]) * across > 0.01 * size * b0.norm();
}

std::string complaint(const Problem& problem, const Joint& joint, bool is_by_motion, double t) {
  const Mesh& mesh = problem.mesh;
  const std::string place = to_string(mesh.vertices[joint.leaving.ends[0]]);
  const std::string part = quoted_part(mesh, joint.arriving);
  const char* cure = ". Let the wall insulate, or give it a conductance";
  if (!is_by_motion) {
    return message("the flux of b0 through the perfect conductor ", part, " changes near ", place,
                   " at t = ", t, ", and such a wall lets none in or out", cure);
  }
  if (joint.arriving.part != joint.leaving.part) {
    return message("the perfect conductors ", part, " and ", quoted_part(mesh, joint.leaving),
                   " meet at ", place, ", and one moves across b0. That is a short circuit, in ",
                   "which b would grow for ever", cure);
  }
  return message("the perfect conductor ", part,
                 " slides across b0, whose flux it would drag along: ", "near ", place,
                 " the speed times b0.n varies along it", cure);
}

/// E₃ has one value at each point, so by Faraday's law the net flux through a closed curve never
/// changes. b would cancel a B₀ that tried, and for good. Periodic sides close a curve too.
void check_net_flux(const Problem& problem, const PeriodicMatch& periodic, double from, double to) {
  auto curves = loops_of(joints_of(problem, periodic));
  for (const int direction : curves.empty() ? problem.periodic : std::vector<int>()) {
    std::ranges::copy_if(problem.mesh.boundary, std::back_inserter(curves.emplace_back()),
                         [&](const BoundaryEdge& edge) {
                           return scaled_normal(problem.mesh, edge).normalized()[direction] > 0.5;
                         });
  }
  for (const std::vector<BoundaryEdge>& curve : curves) {
    EdgeLaw sum;
    for (const BoundaryEdge& edge : curve) {
      const EdgeLaw law = law_on(problem, edge, from, to);
      sum = {sum.flux_rate + law.flux_rate, 0, sum.size + law.size};
    }
    if (std::abs(sum.flux_rate) <= 1e-2 * sum.size) continue;
    throw std::invalid_argument(message("the net flux of b0 through ",
                                        quoted_part(problem.mesh, curve[0]),
                                        " changes at t = ", from,
                                        ". That needs an electric field that differs between the "
                                        "two ends of this wall or side, which are joined, so b "
                                        "would cancel the change for good. Keep that flux steady, "
                                        "or give the channel an inlet and an outflow"));
  }
}

}  // namespace

void check_frozen_flux(const Problem& problem, const PeriodicMatch& periodic, double from,
                       double to) {
  if (!problem.changing_b0 && std::ranges::none_of(problem.boundary, may_slide)) return;
  double missed = 0;  // from the middle of each edge to that of the next
  double terms = 0;
  double size = 0;
  double worst = 0;
  std::string why;
  for (const Joint& joint : joints_of(problem, periodic)) {
    if (!is_perfect(problem.condition(joint.arriving.part))) continue;
    if (shear_along_z(problem, joint, to))
      throw std::invalid_argument(complaint(problem, joint, true, from));
    const EdgeLaw first = law_on(problem, joint.arriving, from, to);
    const EdgeLaw second = is_perfect(problem.condition(joint.leaving.part))
                               ? law_on(problem, joint.leaving, from, to)
                               : first;
    const double rate = (first.flux_rate + second.flux_rate) / 2;
    const double rise = second.electric_field - first.electric_field;
    missed += std::abs(rate + rise);
    terms += std::abs(rate) + std::abs(rise);
    size = std::max(size, first.size);
    if (std::abs(rate + rise) <= worst) continue;
    worst = std::abs(rate + rise);
    why = complaint(problem, joint, std::abs(rise) > std::abs(rate), from);
  }
  if (missed > 0.1 * terms + 1e-3 * size) throw std::invalid_argument(why);
  if (problem.changing_b0) check_net_flux(problem, periodic, from, to);
}

Vector sliding_load(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                    double t) {
  Vector load = Vector::Zero(Eigen::Index{2} * space.size());
  for (const BoundaryEdge& edge : edges_where(problem, periodic, may_slide)) {
    const std::array<int, 3> nodes = edge_nodes(problem.mesh, edge);
    for (const EdgePoint& q : edge_quadrature(problem.mesh, edge)) {
      const Vector2 u = conductor_velocity(problem.condition(edge.part), q.x, t).head<2>();
      const double electric_field = cross(q.normal, u) * problem.b0_at(q.x, t).dot(q.normal);
      const Vector2 push = q.weight * electric_field * Vector2(-q.normal.y(), q.normal.x());
      for (int i = 0; i < 3; ++i) {
        for (const int c : {0, 1}) load[c * space.size() + nodes[i]] += push[c] * q.phi[i];
      }
    }
  }
  return load;
}

}  // namespace elsa
