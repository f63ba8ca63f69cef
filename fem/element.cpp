#include "fem/element.hpp"

#include <cmath>

#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

/// Radon's 7-point rule, exact for polynomials of degree 5, on the triangle where x is (λ₁, λ₂).
std::array<QuadraturePoint, 7> seven_point_rule() {
  const Element reference({0, 0}, {1, 0}, {0, 1});
  std::array<QuadraturePoint, 7> points;
  points[0] = reference.at(Vector3::Constant(1.0 / 3), 9.0 / 40);
  int k = 1;
  for (const double root : {-std::sqrt(15.0), std::sqrt(15.0)}) {
    const double a = (6 + root) / 21;
    for (int corner = 0; corner < 3; ++corner, ++k) {
      Vector3 lambda = Vector3::Constant(a);
      lambda[corner] = 1 - 2 * a;
      points[k] = reference.at(lambda, (155 + root) / 1200);
    }
  }
  return points;
}

}  // namespace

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
  const double scale = 1 / (2 * area_);
  for (int i = 0; i < 3; ++i) {  // ∇λᵢ is normal to the side opposite corner i
    const Vector2 side = corners_.col((i + 2) % 3) - corners_.col((i + 1) % 3);
    grad_lambda_.row(i) = scale * Vector2(-side.y(), side.x());
  }
}

[[gnu::flatten]] Element::Element(const Mesh& mesh, int cell)
    : Element(mesh.vertices[mesh.triangles[cell][0]], mesh.vertices[mesh.triangles[cell][1]],
              mesh.vertices[mesh.triangles[cell][2]]) {
  cell_ = cell;
  if (mesh.is_curved()) take_bulges(mesh);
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

QuadraturePoint Element::at(const Vector3& lambda, double weight) const {
  QuadraturePoint q;
  q.x = corners_ * lambda;
  q.psi = lambda;
  q.phi = quadratic_basis(lambda);
  q.grad_phi = basis_gradients(lambda);
  q.weight = weight * area_;
  if (is_curved_) bend(q);
  return q;
}

[[gnu::flatten]] QuadraturePoints::QuadraturePoints(const Element& element) {
  if (element.is_curved()) {
    for (const auto& [lambda, weight] : twelve_point_rule())
      points_[count_++] = element.at(lambda, weight);
  } else {
    // The chain rule takes the gradients from the reference triangle.
    static const auto reference = seven_point_rule();
    for (const QuadraturePoint& r : reference) {
      QuadraturePoint& q = points_[count_++];
      q.x = element.corners_ * r.psi;
      q.psi = r.psi;
      q.phi = r.phi;
      q.grad_phi.noalias() = r.grad_phi * element.grad_lambda_.bottomRows<2>();
      q.weight = 2 * r.weight * element.area_;
    }
  }
}

Vector2 Element::position(const Vector3& lambda) const {
  return is_curved_ ? at(lambda).x : Vector2(corners_ * lambda);
}

Vector3 Element::barycentric(const Vector2& x) const {
  const Vector3 straight = Vector3::UnitX() + grad_lambda_ * (x - corners_.col(0));
  return is_curved_ ? unbend(straight) : straight;
}

}  // namespace elsa
