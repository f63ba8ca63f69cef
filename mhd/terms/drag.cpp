// The drag −a u of the walls above and below a shallow layer. On the left it is (a u, v).
#include "mhd/terms/physics.hpp"

namespace elsa {

SharedMatrix weighted_mass(const Discretisation& d, const ScalarFunction& weight) {
  return keep_matrix(assemble(d.mesh, d.pattern, [&](const Element& element) {
    ElementMatrix m = ElementMatrix::Zero();
    for (const QuadraturePoint& q : element.points())
      m += q.weight * weight(q.x) * q.phi * q.phi.transpose();
    return m;
  }));
}

void add_drag(const Discretisation& d, Terms& terms) {
  if (!d.problem.drag) return;
  const SharedMatrix drag = weighted_mass(d, d.problem.drag);
  for (int c = 0; c < d.problem.components; ++c)
    add_losses({{Unknown::u(c), Unknown::u(c), 1, drag}}, terms);
}

}  // namespace elsa
