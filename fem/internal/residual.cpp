#include "fem/internal/residual.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "fem/internal/hardware.hpp"
#include "fem/profile.hpp"
#include "fem/threads.hpp"

namespace elsa::internal {

namespace {

using Pair = Eigen::Array2d;

/// Calls visit(i) for each row. The rows are shared out in two halves with equally many entries.
template <class Visit>
void for_each_row(const SparseMatrix& a, const Visit& visit) {
  const int* starts = a.outerIndexPtr();
  const auto middle = std::lower_bound(starts, starts + a.rows(), a.nonZeros() / 2) - starts;
  const std::array<Eigen::Index, 3> bounds{0, middle, a.rows()};
  run_both([&](int half) {
    const Stopwatch stopwatch(Activity::residuals);
    for (Eigen::Index i = bounds[half]; i < bounds[half + 1]; ++i) {
      // A row is seldom longer than four lines of values, and two of indices.
      for (int k = 0; k < 4; ++k) prefetch(a.valuePtr() + starts[i], forwards + k * cache_line);
      for (int k = 0; k < 2; ++k)
        prefetch(a.innerIndexPtr() + starts[i], forwards + k * cache_line);
      visit(i);
    }
  });
}

/// Calls visit(terms) with the terms aᵢⱼ xⱼ of a row, two at a time. In two sums, each addition
/// need not wait for the last.
template <class Visit>
void for_each_pair(const SparseMatrix& a, Eigen::Index i, const Vector& x, const Visit& visit) {
  const double* values = a.valuePtr();
  const int* columns = a.innerIndexPtr();
  const int end = a.outerIndexPtr()[i + 1];
  int k = a.outerIndexPtr()[i];
  for (; k + 1 < end; k += 2) visit(Pair::Map(values + k) * Pair(x[columns[k]], x[columns[k + 1]]));
  if (k < end) visit(Pair(values[k] * x[columns[k]], 0));
}

}  // namespace

Residual::Residual(const SparseMatrix& a, const Vector& b, const Vector& x, const Vector& weights)
    : vector(b.size()), terms(b.size()) {
  for_each_row(a, [&](Eigen::Index i) {
    Pair sum = Pair::Zero();
    Pair size = Pair::Zero();
    for_each_pair(a, i, x, [&](const Pair& two) {
      sum += two;
      size += two.abs();
    });
    vector[i] = b[i] - sum.sum();
    terms[i] = weights[i] * (std::abs(b[i]) + size.sum());
  });
  norm = Vector(weights.cwiseProduct(vector)).stableNorm();  // a plain sum of squares may overflow
  round_off = std::numeric_limits<double>::epsilon() * terms.stableNorm();
}

Vector weighted_product(const SparseMatrix& a, const Vector& x, const Vector& weights) {
  Vector product(a.rows());
  for_each_row(a, [&](Eigen::Index i) {
    Pair sum = Pair::Zero();
    for_each_pair(a, i, x, [&](const Pair& two) { sum += two; });
    product[i] = weights[i] * sum.sum();
  });
  return product;
}

}  // namespace elsa::internal
