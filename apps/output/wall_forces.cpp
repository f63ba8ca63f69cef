// Tested with a function that is not zero on a wall, the equation of u leaves the residual
// ∫ (ν ∂u/∂n − p n)·v. Summed over the wall's nodes that is the force, with twice the order of
// accuracy that the gradients at the wall have.
#include "apps/output/wall_forces.hpp"

#include "fem/edge.hpp"
#include "fem/norms.hpp"
#include "mhd/measures.hpp"
#include "mhd/terms/equations.hpp"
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

WallForces::WallForces(const Case& c, const Simulation& simulation)
    : bodies_(c.output.walls), d_(simulation.discretisation()), system_(simulation.system()) {
  if (bodies_.empty()) return;
  terms_ = internal::all_terms(d_);
  for (Piece& piece : internal::slip_stress(d_)) {  // taken out, so that all walls are alike
    piece.factor = -piece.factor;
    terms_.linear.push_back(piece);
  }
  representatives_ = periodic_representatives(d_.mesh, d_.boundary.periodic());
  for (const BoundaryType type : {BoundaryType::value, BoundaryType::slip}) {
    for (const BoundaryEdge& edge : d_.boundary.edges(type)) sides_[walls_.emplace_back(edge).edge];
  }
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

/// α M (x − base) + L x + ½ J(x) x − f
Vector WallForces::momentum_residual(const Vector& x) const {
  return apply_pieces(d_, internal::mass_pieces(d_, equation_.alpha),
                      x - unknowns_of(d_, equation_.base)) +
         apply_pieces(d_, terms_.linear, x) + apply_pieces(d_, jacobian_at(d_, terms_, x), x) / 2 -
         unknowns_of(d_, system_.load());
}

/// ∫ (ν ∂u/∂n − p n) φ along one edge, for the basis function of its node 0 or 2.
Vector2 WallForces::traction(const BoundaryEdge& edge, int node, const Vector& x) const {
  const auto [cell, k] = sides_.at(edge.edge);
  const Element element(d_.mesh, cell);
  const LocalVectorField u = local_vector_field(d_.space, cell, x);
  const Vector p = x.segment(d_.field_size(), d_.pressure_space.size());
  Vector2 sum = Vector2::Zero();
  for (const EdgePoint& q : edge_quadrature(d_.mesh, edge)) {
    const double s = q.phi[1] / 2 + q.phi[2];
    const QuadraturePoint at =
        element.at((1 - s) * Vector3::Unit(k) + s * Vector3::Unit((k + 1) % 3));
    const Vector2 slope = u.nodal.transpose() * at.grad_phi * q.normal;
    sum += q.weight * q.phi[node] *
           (d_.problem.physics.nu * slope - value_at(d_.pressure_space, p, cell, at) * q.normal);
  }
  return sum;
}

Vector2 WallForces::force_on(const Body& body, const Vector& x, const Vector& residual) const {
  const Vector b = induced_field(z_);
  std::vector<bool> is_on_body(d_.space.size(), false);
  Vector2 on_fluid = Vector2::Zero();
  for (const BoundaryEdge& edge : walls_) {
    if (!body.parts.contains(edge.part)) continue;
    for (const int node : edge_nodes(d_.mesh, edge)) is_on_body[representatives_[node]] = true;
    on_fluid += stress_correction(d_, edge, x, b);
  }
  for (int node = 0; node < d_.space.size(); ++node) {
    if (is_on_body[representatives_[node]]) on_fluid += at_node(d_, residual, node);
  }
  for (const BoundaryEdge& edge : walls_) {  // at the body's ends, the next wall has a share
    if (body.parts.contains(edge.part)) continue;
    for (const int end : {0, 1}) {
      if (is_on_body[representatives_[edge.ends[end]]]) on_fluid -= traction(edge, 2 * end, x);
    }
  }
  return -on_fluid;
}

std::vector<Vector2> WallForces::measure() const {
  if (bodies_.empty()) return {};
  Vector x = unknowns_of(d_, z_);
  x.segment(d_.field_size(), d_.pressure_space.size()) = total_pressure(d_, system_.pressures());
  const Vector residual = momentum_residual(x);
  std::vector<Vector2> forces;
  forces.reserve(bodies_.size());
  for (const Body& body : bodies_) forces.push_back(force_on(body, x, residual));
  return forces;
}

}  // namespace elsa
