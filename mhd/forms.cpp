#include "mhd/forms.hpp"

namespace elsa {

ElementMatrix convection(const Element& element, const LocalVectorField& a) {
  ElementMatrix c = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) {
    const Vector6 transport = q.grad_phi * a.value(q);         // a·∇z
    const Vector6 correction = 0.5 * a.divergence(q) * q.phi;  // ½ (div a) z
    c.noalias() += (q.weight * q.phi) * (transport + correction).transpose();
  }
  return c;
}

ElementMatrix convection_by(const QuadraturePoints& points, int direction, const Vector6& z) {
  ElementMatrix c = ElementMatrix::Zero();
  for (const QuadraturePoint& q : points) {
    const Vector6 slopes = q.grad_phi.col(direction);
    const Vector6 transport = q.phi * slopes.dot(z);         // a·∇z
    const Vector6 correction = 0.5 * slopes * q.phi.dot(z);  // ½ (div a) z
    c.noalias() += (q.weight * q.phi) * (transport + correction).transpose();
  }
  return c;
}

}  // namespace elsa
