// A system of sparse blocks with constraints: A x = b with x = P y + g is solved as
// Pᵀ A P y = Pᵀ (b − A g).
#pragma once

#include <memory>
#include <vector>

#include "fem/solve/dissection.hpp"
#include "fem/solve/layout.hpp"
#include "fem/solve/linear_solver.hpp"

namespace elsa {

class LinearSystem {
 public:
  /// Fixes the sparsity pattern and the order of elimination. Only constant blocks are read yet.
  /// Without turns METIS orders the unknowns, which is slower and for one thread at a time.
  /// The `constant` matrices must keep their values, and stand in no sum. Their entries that are
  /// under 10⁻¹⁵ of their row or column count as zeros, and take no room.
  /// The unknowns before a `split` are only weakly coupled to the rest, which `reuse` makes use of.
  LinearSystem(const std::vector<Block>& blocks, const Constraints& constraints, SolverKind kind,
               const Turns& turns = {}, const std::vector<const SparseMatrix*>& constant = {},
               int split = 0);

  /// A second system with the same pattern, which another thread may solve.
  [[nodiscard]] LinearSystem twin() const;

  /// Takes A, in blocks shaped as at first, and b. The given values are read at the fixed unknowns.
  void set(const std::vector<Block>& blocks, const Vector& b, const Vector& given);

  /// A block that is the sum of factor · matrix. Several matrices must have one compressed pattern.
  struct Sum {
    std::vector<std::pair<double, const SparseMatrix*>> parts;
    int row = 0;
    int column = 0;

    [[nodiscard]] Block shape() const { return {parts[0].second, row, column}; }
  };

  /// As `set`, and adds up each block on the way.
  void set_sums(const std::vector<Sum>& sums, const Vector& b, const Vector& given);

  /// Takes another b, with zero for the given values. A and its factors stay.
  void set_right_side(const Vector& b);

  /// Improves x until its error is at most `reduction` times what it was. Zero asks for round-off,
  /// and the direct solver always gives that.
  void solve(Vector& x, double reduction = 0);

  /// For these two, see LinearSolver.
  void renew_factors() { solver_->renew_factors(); }
  void set_small_change(double share) { solver_->set_small_change(share); }

  [[nodiscard]] const SparseMatrix& matrix() const { return matrix_; }    ///< Pᵀ A P
  [[nodiscard]] const Vector& right_side() const { return right_side_; }  ///< Pᵀ (b − A g)
  [[nodiscard]] Vector free_part(const Vector& x) const;                  ///< y
  [[nodiscard]] const SolverCounts& counts() const { return solver_->counts(); }

 private:
  using Layout = internal::Layout;
  LinearSystem() = default;

  std::shared_ptr<const Layout> layout_;
  std::unique_ptr<LinearSolver> solver_;
  SparseMatrix matrix_;
  Vector right_side_;
  Vector given_;  ///< g
  bool is_finite_ = true;
};

/// Builds a system, solves it to round-off and returns x.
Vector solve_once(const std::vector<Block>& blocks, const Constraints& constraints, const Vector& b,
                  const Vector& given);

}  // namespace elsa
