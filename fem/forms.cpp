#include "fem/forms.hpp"

namespace elsa {

ElementMatrix mass(const Element& element) {
  ElementMatrix m = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) m += q.weight * q.phi * q.phi.transpose();
  return m;
}

ElementMatrix stiffness(const Element& element) {
  ElementMatrix k = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) {
    k += q.weight * q.grad_phi * q.grad_phi.transpose();
  }
  return k;
}

MixedElementMatrix divergence(const Element& element, int direction) {
  MixedElementMatrix d = MixedElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) {
    d -= q.weight * q.psi * q.grad_phi.col(direction).transpose();
  }
  return d;
}

Vector6 load(const Element& element, const ScalarFunction& f) {
  Vector6 l = Vector6::Zero();
  for (const QuadraturePoint& q : element.points()) l += q.weight * f(q.x) * q.phi;
  return l;
}

}  // namespace elsa
