#include "mhd/stability/arnoldi.hpp"

#include <Eigen/Eigenvalues>

#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

/// Takes its shares of the first columns out of v, and returns them. Each thread has half the rows.
Vector take_out(const Eigen::MatrixXd& basis, Eigen::Index columns, Vector& v) {
  const auto rows = [&](int half) {
    return Eigen::seqN(half * (v.size() / 2), (v.size() + half) / 2);
  };
  const auto first = Eigen::seqN(0, columns);
  std::array<Vector, 2> halves;
  run_both([&](int half) { halves[half] = basis(rows(half), first).transpose() * v(rows(half)); });
  Vector shares = halves[0] + halves[1];
  run_both([&](int half) { v(rows(half)).noalias() -= basis(rows(half), first) * shares; });
  return shares;
}

}  // namespace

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
    // Gram and Schmidt, twice for the rounding
    for (int pass = 0; pass < 2; ++pass) h_.col(j).head(j + 1) += take_out(basis_, j + 1, v);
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
