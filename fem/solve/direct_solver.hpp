// The plain solver: factorise, solve, check.
#pragma once

#include <optional>

#include "fem/solve/linear_solver.hpp"
#include "fem/solve/umfpack.hpp"

namespace elsa::internal {

class DirectSolver final : public LinearSolver {
 public:
  explicit DirectSolver(std::shared_ptr<const Analysis> analysis)
      : analysis_(std::move(analysis)) {}

  void matrix_changed() override { lu_.reset(); }
  void solve(const SparseMatrix& a, const Vector& b, Vector& x, double reduction) override;
  [[nodiscard]] std::unique_ptr<LinearSolver> twin() const override {
    return std::make_unique<DirectSolver>(analysis_);
  }
  [[nodiscard]] const SolverCounts& counts() const override { return counts_; }

 private:
  std::shared_ptr<const Analysis> analysis_;
  std::optional<SparseLu> lu_;
  SolverCounts counts_;
};

/// Solves with the factors of a itself, and refines to round-off. Throws if it cannot get near.
Vector solve_and_refine(const SparseLu& lu, const SparseMatrix& a, const Vector& b,
                        SolverCounts& counts);

}  // namespace elsa::internal
