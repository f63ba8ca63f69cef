// An applied field that varies, in space or in time. Beside −c(B₀; b, v) and −c(B₀; u, w), the
// equations gain −(S b, v) and +(S u, w), with S = ∇B₀. B₀·∇B₀ is a gradient, and is left to the
// pressure.
//
// Energy balances to round-off only with the P2 interpolant of B₀, and the symmetric part of its
// gradient.
#include "mhd/forms.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// (S_ce a, v)
ElementMatrix strain(const Element& element, const LocalVectorField& b0, int c, int e) {
  ElementMatrix m = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) {
    const Eigen::Matrix2d gradient = b0.nodal.transpose() * q.grad_phi;
    m += q.weight * (gradient(c, e) + gradient(e, c)) / 2 * q.phi * q.phi.transpose();
  }
  return m;
}

Pieces field_terms(const Discretisation& d, const Vector& b0) {
  const SharedMatrix along = keep_matrix(assemble(d.mesh, d.pattern, [&](const Element& element) {
    return convection(element, local_vector_field(d.space, element.cell(), b0));
  }));
  Pieces pieces;
  for (int c = 0; c < d.problem.components; ++c) {
    pieces.push_back({Unknown::u(c), Unknown::b(c), -1, along});
    pieces.push_back({Unknown::b(c), Unknown::u(c), -1, along});
  }
  for (const int c : {0, 1}) {
    for (const int e : {0, 1}) {
      const SharedMatrix s = keep_matrix(assemble(d.mesh, d.pattern, [&](const Element& element) {
        return strain(element, local_vector_field(d.space, element.cell(), b0), c, e);
      }));
      pieces.push_back({Unknown::u(c), Unknown::b(e), -1, s});
      pieces.push_back({Unknown::b(c), Unknown::u(e), +1, s});
    }
  }
  return pieces;
}

}  // namespace

void add_applied_field(const Discretisation& d, Terms& terms) {
  if (!d.problem.varying_b0) return;
  const Eigen::MatrixX2d varying =
      d.b0.reshaped(d.space.size(), 2).rowwise() - d.problem.physics.b0.transpose();
  append(terms.linear, field_terms(d, varying.reshaped()));
}

Pieces changing_field_terms(const Discretisation& d, const Vector& b0) {
  if (!d.problem.changing_b0) return {};
  Pieces pieces = field_terms(d, b0);
  append(pieces, motion_across(d, b0));
  append(pieces, field_near_sharp_places(d, b0));
  return pieces;
}

}  // namespace elsa
