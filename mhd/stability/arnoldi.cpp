#include "mhd/stability/arnoldi.hpp"

#include <Eigen/Eigenvalues>

namespace elsa {

Arnoldi::Arnoldi(Map map, const Vector& noise)
    : map_(std::move(map)), basis_(map_(noise.normalized())), h_(1, 0), first_norm_(basis_.norm()) {
  basis_.normalize();
}

bool Arnoldi::grow(Eigen::Index size) {
  Eigen::Index j = h_.cols();
  basis_.conservativeResize(Eigen::NoChange, size + 1);
  h_.conservativeResizeLike(Eigen::MatrixXd::Zero(size + 1, size));
  for (; j < size; ++j) {
    Vector v = map_(basis_.col(j));
    for (int pass = 0; pass < 2; ++pass) {  // Gram and Schmidt, twice for the rounding
      const Vector shares = basis_.leftCols(j + 1).transpose() * v;
      v.noalias() -= basis_.leftCols(j + 1) * shares;
      h_.col(j).head(j + 1) += shares;
    }
    if (!(v.norm() > 1e-13 * h_.norm())) break;
    h_(j + 1, j) = v.norm();
    basis_.col(j + 1) = v.normalized();
  }
  if (j < size) h_.conservativeResize(j + 2, j + 1);
  return j == size;
}

std::vector<Arnoldi::Ritz> Arnoldi::ritz_pairs() const {
  const Eigen::Index size = h_.cols();
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(h_.topRows(size));
  const Eigen::MatrixXcd vectors = solver.eigenvectors();
  std::vector<Ritz> pairs;
  for (Eigen::Index k = 0; k < size; ++k) {
    const std::complex<double> theta = solver.eigenvalues()[k];
    if (theta.imag() < 0 || !(std::abs(theta) > 1e-10 * h_.norm())) continue;
    pairs.push_back(
        {theta, vectors.col(k), h_(size, size - 1) * std::abs(vectors(size - 1, k) / theta)});
  }
  return pairs;
}

Eigen::VectorXcd Arnoldi::vector_of(const Ritz& pair) const {
  const auto basis = basis_.leftCols(h_.cols());
  return Vector(basis * pair.weights.real()) +
         std::complex(0.0, 1.0) * Vector(basis * pair.weights.imag());
}

/// If the noise has the share c of a mode, vector j of the basis has c pⱼ(θ), so Σ |c pⱼ(θ)|² ≤ 1.
/// For n unknowns, c² is about 1/n.
bool Arnoldi::rules_out(std::complex<double> theta) const {
  Eigen::VectorXcd p = Eigen::VectorXcd::Zero(h_.rows());
  p[0] = theta / first_norm_;
  for (Eigen::Index j = 0; p.squaredNorm() < 1e6 * static_cast<double>(basis_.rows()); ++j) {
    if (j == h_.cols()) return false;
    p[j + 1] = (theta * p[j] - h_.col(j).dot(p)) / h_(j + 1, j);
  }
  return true;
}

}  // namespace elsa
