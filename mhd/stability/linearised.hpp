// The equations linearised about a state, M v′ = −A v with A = L + J, and the modes of theirs that
// are known so far. Shift and invert: (σ M + A)⁻¹ M has the same modes, with the eigenvalues θ =
// 1/(σ − λ).
#pragma once

#include "mhd/stability/modes.hpp"
#include "mhd/stability/resolvent.hpp"

namespace elsa {

class Linearised {
 public:
  explicit Linearised(const Solution& state);

  /// Factorises. Throws std::runtime_error if σ is an eigenvalue.
  void set_shift(std::complex<double> shift);
  [[nodiscard]] std::complex<double> shift() const { return shift_; }

  /// For a σ that is not real, a vector is its real part followed by its imaginary part.
  [[nodiscard]] Eigen::Index rows() const { return resolvent_->holds().rows(); }

  /// (σ M + A)⁻¹ M v, less its share of the known modes. So those are not found again, but a second
  /// mode of the same λ is.
  [[nodiscard]] Vector invert(const Vector& v) const;

  /// What diffusion alone leaves of v: its longest waves.
  [[nodiscard]] Vector smoothed(Vector v);

  /// Adds eigenvectors of that to the known modes.
  void learn(const std::vector<Eigen::VectorXcd>& vectors);

  struct Known {
    std::complex<double> rate;
    Eigen::VectorXcd vector;
  };
  [[nodiscard]] const std::vector<Known>& known() const { return known_; }
  [[nodiscard]] Mode mode_of(const Known& known) const;

 private:
  [[nodiscard]] Resolvent::Solution solve(Vector v) const;
  [[nodiscard]] double residual_of(std::complex<double> rate, const Eigen::VectorXcd& v,
                                   const Eigen::VectorXcd& push) const;
  void find_known();

  Solution state_;
  const Discretisation& d_;
  Pieces mass_;
  Pieces pieces_;  ///< A
  std::complex<double> shift_;
  std::unique_ptr<Resolvent> resolvent_;
  std::unique_ptr<Resolvent> diffusion_;
  Eigen::MatrixXd span_;  ///< an orthonormal basis of the known modes, without their pressures
  std::vector<Known> known_;
};

}  // namespace elsa
