#include "fem/solve/direct_solver.hpp"

#include <stdexcept>

#include "fem/machine/profile.hpp"
#include "fem/solve/residual.hpp"

namespace elsa::internal {
namespace {

/// Whether each row is met to six digits of its own terms. The norm cannot tell: a large pressure's
/// round-off hides the continuity rows, whose terms are only as large as the field.
bool each_row_holds(const Residual& residual, const Vector& weights) {
  const Vector left = weights.cwiseProduct(residual.vector).cwiseAbs();
  return (left.array() <= 1e-6 * residual.terms.array()).all();
}

}  // namespace

Vector solve_and_refine(const SparseLu& lu, const SparseMatrix& a, const Vector& b,
                        SolverCounts& counts) {
  constexpr int most_solves = 4;
  Vector x = Vector::Zero(b.size());  // never the guess, so that the bits depend on A and b alone
  Vector r = b;
  for (int solves = 1;; ++solves) {
    {
      const Stopwatch stopwatch(Activity::triangular_solves);
      x += lu.solve(r);
    }
    counts += {0, 1, lu.bytes()};
    const Stopwatch stopwatch(Activity::residuals);
    const Residual residual(a, b, x, lu.row_scale());
    if (!x.allFinite()) return x;
    // One refinement is enough for the small rows.
    const bool rows_hold = solves > 1 || each_row_holds(residual, lu.row_scale());
    if (rows_hold && residual.norm <= 2 * residual.round_off) return x;
    if (solves == most_solves) {
      if (residual.norm <= 1e6 * residual.round_off) return x;
      throw std::runtime_error(
          "a linear solve left a large residual. The system is nearly singular, or the BLAS is not "
          "safe on two threads; try a finer mesh, or one thread");
    }
    r = residual.vector;
  }
}

void DirectSolver::solve(const SparseMatrix& a, const Vector& b, Vector& x, double /*reduction*/) {
  if (!lu_) {
    const Stopwatch stopwatch(Activity::factorising);
    lu_.emplace(*analysis_, a);
    ++counts_.factorizations;
  }
  x = solve_and_refine(*lu_, a, b, counts_);
}

}  // namespace elsa::internal
