// The fast solver. From one iterate to the next the matrix changes little, so old factors make a
// good preconditioner for a Krylov method. Every decision is made from counts and none from the
// clock, so that a run repeats bit for bit.
#pragma once

#include <atomic>

#include "fem/solve/linear_solver.hpp"
#include "fem/solve/panels.hpp"

namespace elsa::internal {

class ReuseSolver final : public LinearSolver {
 public:
  explicit ReuseSolver(std::shared_ptr<const Analysis> analysis) : analysis_(std::move(analysis)) {}

  /// With a split, it factorises the two diagonal blocks alone for as long as that pays. They take
  /// half the memory, and a quarter of the work.
  ReuseSolver(const SparseMatrix& pattern, const std::vector<int>& order, int split);

  void matrix_changed() override { factors_are_fresh_ = false; }
  void renew_factors() override { must_renew_ = true; }
  void solve(const SparseMatrix& a, const Vector& b, Vector& x, double reduction) override;
  void set_small_change(double share) override { small_change_ = share; }
  [[nodiscard]] std::unique_ptr<LinearSolver> twin() const override;
  [[nodiscard]] const SolverCounts& counts() const override { return counts_; }

 private:
  bool count_call(const SparseMatrix& a);
  void factorise(const SparseMatrix& a, bool keeps_whole);
  [[nodiscard]] const Vector& row_scale() const {
    return whole_factors_ ? whole_factors_->row_scale() : factors_->row_scale();
  }
  void try_shorter_factors(const SparseMatrix& a, const Vector& b, const Vector& x);
  void give_up_split(const SparseMatrix& a);
  [[nodiscard]] bool factors_are_worn() const;
  [[nodiscard]] bool is_dwarfed(const SparseMatrix& a) const;
  bool iterate(const SparseMatrix& a, const Vector& b, Vector& x, double reduction);
  Vector precondition(const Vector& r);

  std::shared_ptr<const Analysis> analysis_;
  int split_ = 0;
  std::vector<int> order_;     ///< for the whole matrix, while there is a split
  double price_of_split_ = 0;  ///< the solves that whole factors would have saved
  std::unique_ptr<CompactLu> factors_;
  std::unique_ptr<SparseLu> whole_factors_;  ///< in their place, once single precision has failed
  Vector weighted_diagonal_;                 ///< of the matrix that was factorised
  bool factors_are_fresh_ = false;           ///< they are those of the present matrix
  bool may_shorten_ = false;                 ///< that has not been tried with them yet
  bool must_renew_ = false;
  double small_change_ = 0;
  SolverCounts counts_;

  /// Twins are called in step, and one that factorised alone would keep the other waiting. So they
  /// share the number of the call at which both will.
  std::shared_ptr<std::atomic<long>> renewal_call_ = std::make_shared<std::atomic<long>>(0);
  long all_calls_ = 0;

  // Since the last factorisation:
  int calls_ = 0;
  int solves_ = 0;
  double recent_solves_per_call_ = 0;
  double last_miss_ = 0;  ///< the share of its residual that the last plain correction left
};

}  // namespace elsa::internal
