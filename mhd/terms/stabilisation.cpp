// Two faults of the discrete equations let modes grow that no real flow has. Both cures vanish for
// the exact solution of a resolved flow, and take their strength from a state that is already
// known.
#include "fem/edge.hpp"
#include "mhd/boundary/openings.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// Taylor-Hood fields have some divergence, on which strain or buoyancy can feed at the scale of
/// the mesh. γ = 0.3 (U h − 50 min(ν, νₘ)) stops that, in the cells where diffusion does not.
Vector strength_of_grad_div(const Discretisation& d, const State& z) {
  Vector gamma = Vector::Zero(d.mesh.cell_count());
  if (d.problem.elements == Elements::scott_vogelius) return gamma;
  const double falling = free_fall_speed(d, z);
  const double diffusion = std::min(d.problem.physics.nu, d.problem.physics.nu_m);
  for (int cell = 0; cell < gamma.size(); ++cell) {
    double speed = falling;
    for (const int s : {plus, minus})
      speed = std::max(speed,
                       local_vector_field(d.space, cell, z[s]).nodal.rowwise().norm().maxCoeff());
    const double h = std::sqrt(2 * Element(d.mesh, cell).area());
    gamma[cell] = 0.3 * std::max(0.0, speed * h - 50 * diffusion);
  }
  return gamma;
}

/// An outflow says nothing of what comes in, so it would bring in whatever swirl it finds just
/// inside. 10 ∫ |u·n| (z·t)(v·t), where u·n < 0, makes the fluid enter at right angles.
SparseMatrix square_entry(const Discretisation& d, const std::vector<BoundaryEdge>& edges,
                          const Vector& u, int c, int e) {
  return assemble_edges(d.mesh, edges, [&](const BoundaryEdge& edge) {
    Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
    for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
      const double inward = -value_on_edge(d.mesh, edge, q, u, 2).head<2>().dot(q.normal);
      const Vector2 t(-q.normal.y(), q.normal.x());
      m += q.weight * 10 * std::max(inward, 0.0) * t[c] * t[e] * q.phi * q.phi.transpose();
    }
    return m;
  });
}

}  // namespace

Pieces grad_div(const Discretisation& d, Unknown (*field)(int), const Vector& gamma) {
  Pieces pieces;
  for (const int c : {0, 1}) {
    for (const int e : {0, 1}) {
      const auto form = [&](const Element& element) {
        ElementMatrix m = ElementMatrix::Zero();
        if (gamma[element.cell()] == 0) return m;
        for (const QuadraturePoint& q : element.points())
          m += q.weight * gamma[element.cell()] * q.grad_phi.col(c) * q.grad_phi.col(e).transpose();
        return m;
      };
      pieces.push_back({field(c), field(e), 1, keep_matrix(assemble(d.mesh, d.pattern, form))});
    }
  }
  return pieces;
}

Pieces stabilisation(const Discretisation& d, const State& z) {
  const Vector gamma = strength_of_grad_div(d, z);
  const std::vector<BoundaryEdge> inlets = pressure_inlets(d.problem, d.boundary.periodic());
  if (gamma.isZero(0) && inlets.empty()) return {};
  Pieces pieces;
  for (Piece piece : grad_div(d, Unknown::u, gamma)) {
    const int c = piece.equation.component;
    const int e = piece.unknown.component;
    if (!inlets.empty())
      piece.matrix =
          keep_matrix(*piece.matrix + square_entry(d, inlets, (z[plus] + z[minus]) / 2, c, e));
    append(pieces, {piece, {Unknown::b(c), Unknown::b(e), 1, piece.matrix}});
  }
  return pieces;
}

}  // namespace elsa
