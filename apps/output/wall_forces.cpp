// Tested with a function that is not zero on a wall, the equation of u leaves the residual
// ∫ (ν ∂u/∂n − p n)·v. Summed over the wall's nodes that is the force, with twice the order of
// accuracy that the gradients at the wall have. The equation of T likewise leaves ∫ κ ∂T/∂n v.
#include "apps/output/wall_forces.hpp"

#include "fem/edge.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/walls.hpp"
#include "mhd/measures.hpp"
#include "mhd/terms/equations.hpp"
#include "mhd/terms/load.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

Vector2 at_node(const Discretisation& d, const Vector& x, int node) {
  return {x[node], x[d.space.size() + node]};
}

/// What turns the residual's ν ∂u/∂n − p n into the fluid's own stress: ∫ ν (∇u)ᵀn, which without
/// divergence needs only u at the ends, and the magnetic pressure.
Vector2 stress_correction(const Discretisation& d, const BoundaryEdge& edge, const Vector& x,
                          const Vector& b) {
  const Vector2 change = at_node(d, x, edge.ends[1]) - at_node(d, x, edge.ends[0]);
  Vector2 sum = d.problem.physics.nu * Vector2(-change.y(), change.x());
  for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
    sum += q.weight * q.normal *
           magnetic_pressure(value_on_edge(d.mesh, edge, q, d.b0, 2),
                             value_on_edge(d.mesh, edge, q, b, d.problem.components));
  }
  return sum;
}

}  // namespace

WallForces::WallForces(const Case& c, const Discretisation& d) : bodies_(c.output.walls), d_(d) {
  if (bodies_.empty()) return;
  terms_ = all_terms(d_);
  for (Piece& piece : slip_stress(d_)) {  // taken out, so that all walls are alike
    piece.factor = -piece.factor;
    terms_.linear.push_back(piece);
  }
  representatives_ = periodic_representatives(d_.mesh, d_.boundary.periodic());
  for (const BoundaryType type : {BoundaryType::value, BoundaryType::slip}) {
    for (const BoundaryEdge& edge : d_.boundary.edges(type)) walls_.push_back(edge);
  }
  for (const BoundaryEdge& edge : d_.mesh.boundary) sides_[edge.edge];
  for (int cell = 0; cell < d_.mesh.cell_count(); ++cell) {
    for (int k = 0; k < 3; ++k) {
      const auto side = sides_.find(d_.mesh.triangle_edges[cell][k]);
      if (side != sides_.end()) side->second = {cell, k};
    }
  }
}

void WallForces::on_guess(const Implicit& equation, const State& /*guess*/) {
  if (!bodies_.empty()) equation_ = equation;
}

void WallForces::on_iterate(int /*k*/, const State& z, const std::vector<double>& /*changes*/) {
  if (!bodies_.empty()) z_ = z;
}

/// ∫ flux · φ along one edge, for the basis function of its node 0 or 2.
Vector2 WallForces::share_of_edge(const BoundaryEdge& edge, int node, const Flux& flux) const {
  const auto [cell, k] = sides_.at(edge.edge);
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
Vector2 WallForces::sum_over(const Body& body, const std::vector<BoundaryEdge>& holding,
                             const std::function<Vector2(int)>& residual, const Flux& flux) const {
  std::vector<bool> is_on_body(d_.space.size(), false);
  for (const BoundaryEdge& edge : holding) {
    if (!body.parts.contains(edge.part)) continue;
    for (const int node : edge_nodes(d_.mesh, edge)) is_on_body[representatives_[node]] = true;
  }
  Vector2 sum = Vector2::Zero();
  for (int node = 0; node < d_.space.size(); ++node) {
    if (is_on_body[representatives_[node]]) sum += residual(node);
  }
  for (const BoundaryEdge& edge : holding) {  // at the body's ends, the next wall has a share
    if (body.parts.contains(edge.part)) continue;
    for (const int end : {0, 1}) {
      if (is_on_body[representatives_[edge.ends[end]]]) sum -= share_of_edge(edge, 2 * end, flux);
    }
  }
  return sum;
}

Vector2 WallForces::force_on(const Body& body, const Vector& x, const Vector& residual) const {
  const Vector p = x.segment(d_.field_size(), d_.pressure_space.size());
  const auto traction = [&](int cell, const QuadraturePoint& q, const Vector2& n) -> Vector2 {
    const Vector2 slope = local_vector_field(d_.space, cell, x).nodal.transpose() * q.grad_phi * n;
    return d_.problem.physics.nu * slope - value_at(d_.pressure_space, p, cell, q) * n;
  };
  Vector2 on_fluid =
      sum_over(body, walls_, [&](int node) { return at_node(d_, residual, node); }, traction);
  const Vector b = x.segment(d_.system_size(), d_.field_size());
  for (const BoundaryEdge& edge : walls_) {
    if (body.parts.contains(edge.part)) on_fluid += stress_correction(d_, edge, x, b);
  }
  return -on_fluid;
}

double WallForces::heat_through(const Body& body, const Vector& x, const Vector& residual) const {
  if (!d_.problem.heat) return 0;
  const Vector temperature = x.tail(d_.space.size());
  const auto conduction = [&, kappa = d_.problem.heat->kappa](int cell, const QuadraturePoint& q,
                                                              const Vector2& n) {
    return Vector2(kappa * local_values(d_.space, cell, temperature).dot(q.grad_phi * n), 0);
  };
  const std::vector<BoundaryEdge> heated =
      edges_where(d_.problem, d_.boundary.periodic(),
                  [](const BoundaryCondition& wall) { return wall.temperature != nullptr; });
  const int start = Unknown::temperature().start(d_);
  return sum_over(
      body, heated, [&](int node) { return Vector2(residual[start + node], 0); }, conduction)[0];
}

/// The residual is L x + ½ J(x) x + rest.
std::vector<WallReading> WallForces::read_walls(const State& z, const State& pressures,
                                                const Vector& rest) const {
  Vector x = unknowns_of(d_, z);
  x.segment(d_.field_size(), d_.pressure_space.size()) = total_pressure(d_, pressures);
  const Vector residual = apply_pieces(d_, terms_.linear, x) +
                          apply_pieces(d_, jacobian_at(d_, terms_, x), x) / 2 + rest;
  std::vector<WallReading> readings;
  readings.reserve(bodies_.size());
  for (const Body& body : bodies_)
    readings.push_back({force_on(body, x, residual), heat_through(body, x, residual)});
  return readings;
}

std::vector<WallReading> WallForces::measure(const MhdSystem& system) const {
  if (bodies_.empty()) return {};
  const Vector change = unknowns_of(d_, combine(1, z_, -1, equation_.base));
  return read_walls(
      z_, system.pressures(),
      apply_pieces(d_, mass_pieces(d_, equation_.alpha), change) - unknowns_of(d_, system.load()));
}

std::vector<WallReading> WallForces::measure_steady(const State& z, const State& pressures) const {
  if (bodies_.empty()) return {};
  return read_walls(z, pressures, -unknowns_of(d_, load_at(d_, 0)));
}

}  // namespace elsa
