// Arnoldi's iteration. From one vector v it builds an orthonormal basis pⱼ(A) v, where the pⱼ are
// polynomials. In that basis A is a small matrix H, whose eigenvalues come near to the outermost of
// A. The polynomials also tell where A has none, and no library that we know gives them.
#pragma once

#include <complex>
#include <functional>
#include <vector>

#include "fem/algebra.hpp"

namespace elsa {

class Arnoldi {
 public:
  using Map = std::function<Vector(const Vector&)>;

  /// It begins with A times the noise.
  Arnoldi(Map map, const Vector& noise);

  /// Extends the basis to this size. Returns false if it ends before, since A leaves it as it is.
  bool grow(Eigen::Index size);

  /// An eigenvalue θ of H, and its vector in the basis.
  struct Ritz {
    std::complex<double> value;
    Eigen::VectorXcd weights;
    double residual = 0;  ///< ‖A x − θ x‖/|θ|
  };

  /// Of a conjugate pair, the upper one.
  [[nodiscard]] std::vector<Ritz> ritz_pairs() const;
  [[nodiscard]] Eigen::VectorXcd vector_of(const Ritz& pair) const;

  /// Whether θ is no eigenvalue of A, unless the noise had a thousandth of its due share of that
  /// mode.
  [[nodiscard]] bool rules_out(std::complex<double> theta) const;

 private:
  Map map_;
  Eigen::MatrixXd basis_;
  Eigen::MatrixXd h_;  ///< with one more row, for the last vector of the basis
  double first_norm_;
};

}  // namespace elsa
