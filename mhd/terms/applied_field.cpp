// An applied field that varies. Beside −c(B₀; b, v) and −c(B₀; u, w), the equations gain −(S b, v)
// and +(S u, w), with S = ∇B₀. B₀·∇B₀ is a gradient, and is left to the pressure.
//
// Energy balances to round-off only with the P2 interpolant of B₀, and the symmetric part of its
// gradient.
#include "mhd/forms.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

LocalVectorField varying_part(const Discretisation& d, const Element& element) {
  LocalVectorField b0 = local_vector_field(d.space, element.cell(), d.b0);
  b0.nodal.rowwise() -= d.problem.physics.b0.transpose();
  return b0;
}

/// (S_ce a, v)
ElementMatrix strain(const Element& element, const LocalVectorField& b0, int c, int e) {
  ElementMatrix m = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) {
    const Eigen::Matrix2d gradient = b0.nodal.transpose() * q.grad_phi;
    m += q.weight * (gradient(c, e) + gradient(e, c)) / 2 * q.phi * q.phi.transpose();
  }
  return m;
}

}  // namespace

void add_applied_field(const Discretisation& d, Terms& terms) {
  if (!d.problem.varying_b0) return;
  const SharedMatrix along = keep_matrix(assemble(d.mesh, d.pattern, [&](const Element& element) {
    return convection(element, varying_part(d, element));
  }));
  for (int c = 0; c < d.problem.components; ++c) {
    terms.linear.push_back({Unknown::u(c), Unknown::b(c), -1, along});
    terms.linear.push_back({Unknown::b(c), Unknown::u(c), -1, along});
  }
  for (const int c : {0, 1}) {
    for (const int e : {0, 1}) {
      const SharedMatrix s = keep_matrix(assemble(d.mesh, d.pattern, [&](const Element& element) {
        return strain(element, varying_part(d, element), c, e);
      }));
      terms.linear.push_back({Unknown::u(c), Unknown::b(e), -1, s});
      terms.linear.push_back({Unknown::b(c), Unknown::u(e), +1, s});
    }
  }
}

}  // namespace elsa
