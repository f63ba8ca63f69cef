// Solves (σ M + L + J) x + C μ = r with Cᵀ x = 0, for steady states and modes. Each column of C
// holds one undetermined quantity, and μ is its multiplier.
#pragma once

#include <complex>
#include <memory>

#include "mhd/stability/undetermined.hpp"

namespace elsa {

/// Throws std::invalid_argument if B₀ changes in time.
void check_steady_field(const Problem& problem);

class Resolvent {
 public:
  /// For a σ that is not real, every vector is its real part followed by its imaginary part.
  /// Each σ is factorised anew. The compact factors of `reuse` pay if many solves follow.
  Resolvent(const Discretisation& d, bool is_complex, SolverKind kind = SolverKind::direct);

  /// `pieces` is L + J. This or the first solve throws std::runtime_error if the matrix is
  /// singular.
  void set(const Pieces& pieces, std::complex<double> shift);

  struct Solution {
    Vector x;
    Vector multipliers;
  };
  [[nodiscard]] Solution solve(const Vector& r);

  [[nodiscard]] const std::vector<Undetermined>& held() const { return held_; }
  [[nodiscard]] const Eigen::MatrixXd& holds() const { return holds_; }  ///< C

  /// Pᵀ r, for a real r: what is left of it in the equations of the free unknowns.
  [[nodiscard]] Vector on_free_unknowns(const Vector& r) const { return r.transpose() * to_free_; }

  /// In each free row, Σ |piece · x| with a floor for rounding. Pressures and buoyancy count only
  /// toward the floor, since they can cancel each other at any size.
  [[nodiscard]] Vector size_of_terms(const Pieces& pieces, const Vector& x) const;

 private:
  [[nodiscard]] Vector solve_with_springs(const Vector& r);
  void make_system(const std::vector<LinearSystem::Sum>& sums);
  void prepare_border(const Vector& springs);

  const Discretisation& d_;
  int parts_;  ///< 1, or 2 for complex vectors
  SolverKind kind_;
  Constraints constraints_;
  SparseMatrix to_free_;  ///< P, with the columns numbered as x is
  std::vector<Undetermined> held_;
  Eigen::MatrixXd holds_;
  std::vector<int> anchors_;  ///< for each column of C, the unknown that has its spring

  std::unique_ptr<LinearSystem> system_;
  std::vector<std::array<Eigen::Index, 3>> places_;  ///< of its blocks, with their sizes
  Eigen::MatrixXd responses_;
  Eigen::MatrixXd border_inverse_;
};

}  // namespace elsa
