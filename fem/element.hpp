// One triangle: its basis functions, and the quadrature rule that integrates over it.
//
//        2            A point is given by its barycentric coordinates λ₀, λ₁, λ₂.
//        | \          P1 has ψᵢ = λᵢ at the corners.
//        5   4        P2 has φᵢ = λᵢ(2λᵢ − 1) at the corners,
//        |     \      and φ₃₊ᵢ = 4λᵢλᵢ₊₁ at the middles of the edges.
//        0--3---1
#pragma once

#include <array>

#include "fem/mesh/mesh.hpp"

namespace elsa {

using ElementMatrix = Eigen::Matrix<double, 6, 6>;   ///< rows test, columns trial
using BasisGradients = Eigen::Matrix<double, 6, 2>;  ///< row i is ∇φᵢ

/// The barycentric coordinates of P2's six nodes.
const std::array<Vector3, 6>& node_coordinates();

/// φ₀ … φ₅ at a point.
Vector6 quadratic_basis(const Vector3& lambda);

/// All that an integrand may need at one point of a triangle.
struct QuadraturePoint {
  Vector2 x;
  Vector3 psi;  ///< the P1 basis
  Vector6 phi;  ///< the P2 basis
  BasisGradients grad_phi;
  double weight = 0;  ///< includes the area
};

class Element;

/// The points of one element, to loop over. How many there are is the element's business.
class QuadraturePoints {
 public:
  explicit QuadraturePoints(const Element& element);

  [[nodiscard]] const QuadraturePoint* begin() const { return points_.data(); }
  [[nodiscard]] const QuadraturePoint* end() const { return points_.data() + count_; }

 private:
  std::array<QuadraturePoint, 12> points_;
  int count_ = 0;
};

class Element {
 public:
  Element(const Vector2& a, const Vector2& b, const Vector2& c);
  Element(const Mesh& mesh, int cell);

  [[nodiscard]] int cell() const { return cell_; }
  [[nodiscard]] double area() const { return is_curved_ ? curved_area() : area_; }

  /// ∫ f is the sum of q.weight · f(q.x) over these.
  [[nodiscard]] QuadraturePoints points() const { return QuadraturePoints(*this); }

  /// The basis at any point. Only a point of a quadrature rule has a weight.
  [[nodiscard]] QuadraturePoint at(const Vector3& lambda, double weight = 0) const;

  [[nodiscard]] Vector2 position(const Vector3& lambda) const;
  [[nodiscard]] Vector3 barycentric(const Vector2& x) const;

  [[nodiscard]] bool is_curved() const { return is_curved_; }

  /// By how much curving has enlarged the area at a point.
  [[nodiscard]] double stretch(const Vector3& lambda) const;

 private:
  friend class QuadraturePoints;

  [[nodiscard]] BasisGradients basis_gradients(const Vector3& lambda) const;

  // These are for curved triangles, in curved.cpp.
  void take_bulges(const Mesh& mesh);
  void bend(QuadraturePoint& q) const;
  [[nodiscard]] Vector3 unbend(const Vector3& straight) const;
  [[nodiscard]] Matrix2 jacobian(const BasisGradients& straight) const;
  [[nodiscard]] double curved_area() const;

  Eigen::Matrix<double, 2, 3> corners_;
  Eigen::Matrix<double, 3, 2> grad_lambda_;  ///< row i is ∇λᵢ
  double area_;
  int cell_ = 0;
  bool is_curved_ = false;
  Eigen::Matrix<double, 2, 3> bulges_ = Eigen::Matrix<double, 2, 3>::Zero();
};

/// A planar P2 field on one element.
struct LocalVectorField {
  Eigen::Matrix<double, 6, 2> nodal;  ///< row i is the value at node i

  [[nodiscard]] Vector2 value(const QuadraturePoint& q) const { return nodal.transpose() * q.phi; }

  [[nodiscard]] double divergence(const QuadraturePoint& q) const {
    return nodal.cwiseProduct(q.grad_phi).sum();
  }

  /// ∂ₓa₂ − ∂ᵧa₁
  [[nodiscard]] double curl(const QuadraturePoint& q) const {
    return nodal.col(1).dot(q.grad_phi.col(0)) - nodal.col(0).dot(q.grad_phi.col(1));
  }
};

}  // namespace elsa
