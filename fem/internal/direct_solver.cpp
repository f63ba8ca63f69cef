#include "fem/internal/direct_solver.hpp"

#include <stdexcept>

#include "fem/internal/residual.hpp"
#include "fem/profile.hpp"

namespace elsa::internal {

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
    if (residual.norm <= 2 * residual.round_off || !x.allFinite()) return x;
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
