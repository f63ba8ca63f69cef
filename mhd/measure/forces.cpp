// Tested with a function that is not zero on a wall, the equation of u leaves the residual
// ∫ (ν ∂u/∂n − p n)·v. Summed over the wall's nodes that is the force, with twice the order of
// accuracy that the gradients at the wall have. The equation of T likewise leaves ∫ κ ∂T/∂n v.
#include "mhd/measure/forces.hpp"

#include <stdexcept>

#include "fem/edge.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/walls.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/terms/equations.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

Vector3 with_moment(const Vector2& x, const Vector2& force) {
  return {force.x(), force.y(), cross(x, force)};
}

/// What turns the residual's ν ∂u/∂n − p n into the fluid's own stress: ν (∇u)ᵀn, which without
/// divergence needs only u along the wall, and the magnetic pressure.
Vector3 stress_correction(const Discretisation& d, const BoundaryEdge& edge, const Vector& x,
                          const Vector& b0, const Vector& b, double level) {
  const std::array<int, 3> nodes = edge_nodes(d.mesh, edge);
  Vector3 sum = Vector3::Zero();
  for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
    Vector2 du_ds = Vector2::Zero();
    for (int i = 0; i < 3; ++i) du_ds += q.dphi_ds[i] * at_node(d.space, x, nodes[i]);
    const double pressure =
        magnetic_pressure(value_on_edge(d.mesh, edge, q, b0, 2),
                          value_on_edge(d.mesh, edge, q, b, d.problem.components));
    sum += q.weight * with_moment(q.x, d.problem.physics.nu * Vector2(-du_ds.y(), du_ds.x()) +
                                           (pressure - level) * q.normal);
  }
  return sum;
}

/// The cell that a boundary edge belongs to, and which of its sides it is.
std::pair<int, int> side_of(const Mesh& mesh, const BoundaryEdge& edge) {
  for (int cell = 0;; ++cell) {
    for (int k = 0; k < 3; ++k) {
      if (mesh.triangle_edges[cell][k] == edge.edge) return {cell, k};
    }
  }
}

std::set<int> parts_called(const Mesh& mesh, const std::string& name) {
  std::set<int> parts;
  std::string choices;
  for (int part = 0; part < std::ssize(mesh.parts); ++part) {
    if (mesh.parts[part].name == name) parts.insert(part);
    choices += (part == 0 ? "" : ", ") + mesh.parts[part].name;
  }
  if (!parts.empty()) return parts;
  throw std::invalid_argument("the mesh has no boundary part \"" + name + "\". It has " + choices);
}

}  // namespace

std::vector<BoundaryEdge> wall_edges(const Problem& problem, const PeriodicMatch& periodic) {
  return edges_where(problem, periodic, [](const BoundaryCondition& condition) {
    return condition.type != BoundaryType::outflow;
  });
}

/// M z′ + L x + ½ J(x) x − f. The term of slip walls is left out, so that all walls are alike.
WallResidual::WallResidual(const Solution& solution)
    : d_(*solution.d), pressure_(solution.pressure) {
  const SolvedEquation& solved = solution.solved;
  if (solved.z.empty())
    throw std::invalid_argument("there are no forces or heats before a step or a steady solve");
  b0_ = applied_field(d_, solved.t);
  x_ = unknowns_of(d_, solved.z);
  level_ = level_of_pressure(d_, solved.z);
  pressure_.array() -= level_;
  x_.segment(d_.field_size(), d_.pressure_space.size()) =
      pressure_ - pressure_left_out(d_, solved.z, solved.t);
  residual_ = apply_pieces(d_, mass_pieces(d_, 1), unknowns_of(d_, solved.rate)) +
              apply_pieces(d_, linear_terms_at(d_, solved.t), x_) -
              apply_pieces(d_, slip_stress(d_), x_) +
              linearise(d_, all_terms(d_), x_, solved.t).value - unknowns_of(d_, solved.load);
}

/// ∫ flux · φ along one edge, for the basis function of its node 0 or 2.
Vector2 WallResidual::share_of_edge(const BoundaryEdge& edge, int node, const Flux& flux) const {
  const auto [cell, k] = side_of(d_.mesh, edge);
  const Element element(d_.mesh, cell);
  Vector2 sum = Vector2::Zero();
  for (const EdgePoint& q : edge_quadrature(d_.mesh, edge)) {
    const double s = q.phi[1] / 2 + q.phi[2];
    const QuadraturePoint at =
        element.at((1 - s) * Vector3::Unit(k) + s * Vector3::Unit((k + 1) % 3));
    sum += q.weight * q.phi[node] * flux(cell, at, q.normal);
  }
  return sum;
}

/// The residuals at the body's nodes. `holding` has all the edges that leave one.
Vector3 WallResidual::sum_over(const std::set<int>& parts, const std::vector<BoundaryEdge>& holding,
                               const std::function<Vector2(int)>& residual,
                               const Flux& flux) const {
  const std::vector<int> representatives =
      periodic_representatives(d_.mesh, d_.boundary.periodic());
  std::vector<bool> is_on_body(d_.space.size(), false);
  for (const BoundaryEdge& edge : holding) {
    if (!parts.contains(edge.part)) continue;
    for (const int node : edge_nodes(d_.mesh, edge)) is_on_body[representatives[node]] = true;
  }
  Vector3 sum = Vector3::Zero();
  for (int node = 0; node < d_.space.size(); ++node) {
    if (is_on_body[representatives[node]]) sum += with_moment(d_.space.nodes[node], residual(node));
  }
  for (const BoundaryEdge& edge : holding) {  // at the body's ends, the next wall has a share
    if (parts.contains(edge.part)) continue;
    for (const int end : {0, 1}) {
      if (is_on_body[representatives[edge.ends[end]]])
        sum -= with_moment(d_.mesh.vertices[edge.ends[end]], share_of_edge(edge, 2 * end, flux));
    }
  }
  return sum;
}

Vector3 WallResidual::force_and_torque_on(const std::set<int>& parts) const {
  const std::vector<BoundaryEdge> walls = wall_edges(d_.problem, d_.boundary.periodic());
  if (std::ranges::none_of(walls,
                           [&](const BoundaryEdge& edge) { return parts.contains(edge.part); }))
    throw std::invalid_argument(
        "this part is periodic or an outflow, and has no wall to feel a force");
  const auto traction = [&](int cell, const QuadraturePoint& q, const Vector2& n) -> Vector2 {
    const Vector2 slope = local_vector_field(d_.space, cell, x_).nodal.transpose() * q.grad_phi * n;
    return d_.problem.physics.nu * slope - value_at(d_.pressure_space, pressure_, cell, q) * n;
  };
  Vector3 on_fluid = sum_over(
      parts, walls, [&](int node) { return at_node(d_.space, residual_, node); }, traction);
  const Vector b = x_.segment(d_.system_size(), d_.field_size());
  for (const BoundaryEdge& edge : walls) {
    if (parts.contains(edge.part)) on_fluid += stress_correction(d_, edge, x_, b0_, b, level_);
  }
  return -on_fluid;
}

double WallResidual::heat_through(const std::set<int>& parts) const {
  if (!d_.problem.heat) throw std::invalid_argument("the problem has no heat");
  const Vector temperature = x_.tail(d_.space.size());
  const auto conduction = [&, kappa = d_.problem.heat->kappa](int cell, const QuadraturePoint& q,
                                                              const Vector2& n) {
    return Vector2(kappa * local_values(d_.space, cell, temperature).dot(q.grad_phi * n), 0);
  };
  const std::vector<BoundaryEdge> heated = heated_edges(d_.problem, d_.boundary.periodic());
  const int start = Unknown::temperature().start(d_);
  return sum_over(
      parts, heated, [&](int node) { return Vector2(residual_[start + node], 0); }, conduction)[0];
}

Vector2 force_on(const Solution& solution, const std::string& part) {
  return WallResidual(solution).force_and_torque_on(parts_called(solution.d->mesh, part)).head<2>();
}

double torque_on(const Solution& solution, const std::string& part) {
  return WallResidual(solution).force_and_torque_on(parts_called(solution.d->mesh, part))[2];
}

double heat_through(const Solution& solution, const std::string& part) {
  return WallResidual(solution).heat_through(parts_called(solution.d->mesh, part));
}

}  // namespace elsa
