#include "fem/solve/residual.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "fem/machine/hardware.hpp"
#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"

namespace elsa::internal {

namespace {

/// Calls visit(i, Σⱼ aᵢⱼ xⱼ, Σⱼ |aᵢⱼ xⱼ|) for these rows. What it does not use is not computed.
template <class Visit>
void sum_rows(const SparseMatrix& matrix, const double* x, int first, int last, Visit visit) {
  using Pair = Eigen::Array2d;
  const Stopwatch stopwatch(Activity::residuals);
  const double* a = matrix.valuePtr();
  const int* j = matrix.innerIndexPtr();
  const int* starts = matrix.outerIndexPtr();
  for (int i = first; i < last; ++i) {
    Eigen::Index k = starts[i];
    const Eigen::Index end = starts[i + 1];
    Pair sums = Pair::Zero();
    Pair sizes = Pair::Zero();
    for (; k + 3 < end; k += 4) {  // four at a time, so that few additions wait for the last
      prefetch(a + k, forwards / 2);
      prefetch(j + k, forwards / 4);
      const Pair p = Pair::Map(a + k) * Pair(x[j[k]], x[j[k + 1]]);
      const Pair q = Pair::Map(a + k + 2) * Pair(x[j[k + 2]], x[j[k + 3]]);
      sums += p + q;
      sizes += p.abs() + q.abs();
    }
    double sum = sums.sum();
    double size = sizes.sum();
    for (int left = 0; left < 3 && k < end; ++left, ++k) {  // the 3 lets the compiler unroll it
      sum += a[k] * x[j[k]];
      size += std::abs(a[k] * x[j[k]]);
    }
    visit(i, sum, size);
  }
}

/// The same for all rows. They are shared out in two halves with equally many entries.
template <class Visit>
void sum_all_rows(const SparseMatrix& a, const Vector& x, const Visit& visit) {
  const int* starts = a.outerIndexPtr();
  const auto rows = static_cast<int>(a.rows());
  const auto middle = std::lower_bound(starts, starts + rows, a.nonZeros() / 2) - starts;
  const std::array<int, 3> bounds{0, static_cast<int>(middle), rows};
  run_both([&](int half) { sum_rows(a, x.data(), bounds[half], bounds[half + 1], visit); });
}

/// The plain sum of squares is quicker, where it neither overflows nor underflows.
double safe_norm(const Vector& v) {
  const double norm = v.norm();
  return norm > 1e-100 && norm < 1e100 ? norm : v.stableNorm();
}

/// Whether each row is met to six digits of its own terms. The norm cannot tell: a large pressure's
/// round-off hides the continuity rows, whose terms are only as large as the field.
bool each_row_holds(const Residual& residual, const Vector& weights) {
  const Vector left = weights.cwiseProduct(residual.vector).cwiseAbs();
  return (left.array() <= 1e-6 * residual.terms.array()).all();
}

}  // namespace

Residual::Residual(const SparseMatrix& a, const Vector& b, const Vector& x, const Vector& weights)
    : vector(b.size()), terms(b.size()) {
  sum_all_rows(a, x, [r = vector.data(), t = terms.data()](int i, double sum, double size) {
    r[i] = sum;
    t[i] = size;
  });
  vector = b - vector;
  terms = weights.cwiseProduct(b.cwiseAbs() + terms);
  norm = safe_norm(weights.cwiseProduct(vector));
  round_off = std::numeric_limits<double>::epsilon() * safe_norm(terms);
}

Vector weighted_product(const SparseMatrix& a, const Vector& x, const Vector& weights) {
  Vector product(a.rows());
  sum_all_rows(a, x, [y = product.data(), w = weights.data()](int i, double sum, double /*size*/) {
    y[i] = w[i] * sum;
  });
  return product;
}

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

}  // namespace elsa::internal
