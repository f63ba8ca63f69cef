#include "fem/element.hpp"

#include <cmath>

namespace elsa {

const std::array<RulePoint, 7>& seven_point_rule() {
  static const std::array<RulePoint, 7> rule = [] {
    std::array<RulePoint, 7> points;
    points[0] = {Vector3::Constant(1.0 / 3), 9.0 / 40};
    int k = 1;
    for (const double root : {-std::sqrt(15.0), std::sqrt(15.0)}) {
      const double a = (6 + root) / 21;
      for (int corner = 0; corner < 3; ++corner, ++k) {
        points[k] = {Vector3::Constant(a), (155 + root) / 1200};
        points[k].lambda[corner] = 1 - 2 * a;
      }
    }
    return points;
  }();
  return rule;
}

const std::array<Vector3, 6>& node_coordinates() {
  static const std::array<Vector3, 6> nodes{
      {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0.5, 0.5, 0}, {0, 0.5, 0.5}, {0.5, 0, 0.5}}};
  return nodes;
}

Vector6 quadratic_basis(const Vector3& lambda) {
  Vector6 phi;
  for (int i = 0; i < 3; ++i) {
    phi[i] = lambda[i] * (2 * lambda[i] - 1);
    phi[3 + i] = 4 * lambda[i] * lambda[(i + 1) % 3];
  }
  return phi;
}

Element::Element(const Vector2& a, const Vector2& b, const Vector2& c)
    : area_(cross(b - a, c - a) / 2) {
  corners_ << a, b, c;
  for (int i = 0; i < 3; ++i) {  // ∇λᵢ is normal to the side opposite corner i
    const Vector2 side = corners_.col((i + 2) % 3) - corners_.col((i + 1) % 3);
    grad_lambda_.row(i) = Vector2(-side.y(), side.x()) / (2 * area_);
  }
}

Element::Element(const Mesh& mesh, int cell)
    : Element(mesh.vertices[mesh.triangles[cell][0]], mesh.vertices[mesh.triangles[cell][1]],
              mesh.vertices[mesh.triangles[cell][2]]) {
  cell_ = cell;
}

BasisGradients Element::basis_gradients(const Vector3& lambda) const {
  BasisGradients grad_phi;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    grad_phi.row(i) = (4 * lambda[i] - 1) * grad_lambda_.row(i);
    grad_phi.row(3 + i) = 4 * (lambda[i] * grad_lambda_.row(j) + lambda[j] * grad_lambda_.row(i));
  }
  return grad_phi;
}

QuadraturePoint Element::at(const Vector3& lambda) const {
  return {position(lambda), lambda, quadratic_basis(lambda), basis_gradients(lambda), 0};
}

std::array<QuadraturePoint, 7> Element::quadrature() const {
  const std::array<RulePoint, 7>& rule = seven_point_rule();
  const auto point = [&](int k) -> QuadraturePoint {
    const auto& [lambda, weight] = rule[k];
    return {position(lambda), lambda, quadratic_basis(lambda), basis_gradients(lambda),
            weight * area_};
  };
  return {point(0), point(1), point(2), point(3), point(4), point(5), point(6)};
}

QuadraturePoints::QuadraturePoints(const Element& element) : points_(element.quadrature()) {}

Vector3 Element::barycentric(const Vector2& x) const {
  return Vector3::UnitX() + grad_lambda_ * (x - corners_.col(0));
}

}  // namespace elsa
