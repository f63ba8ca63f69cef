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

}  // namespace

Residual::Residual(const SparseMatrix& a, const Vector& b, const Vector& x, const Vector& weights)
    : vector(b.size()), terms(b.size()) {
  for_each_row(a, [&](Eigen::Index i) {
    double sum = b[i];
    double size = std::abs(b[i]);
    for (SparseMatrix::InnerIterator entry(a, i); entry; ++entry) {
      const double term = entry.value() * x[entry.index()];
      sum -= term;
      size += std::abs(term);
    }
    vector[i] = sum;
    terms[i] = weights[i] * size;
  });
  norm = Vector(weights.cwiseProduct(vector)).stableNorm();  // a plain sum of squares may overflow
  round_off = std::numeric_limits<double>::epsilon() * terms.stableNorm();
}

Vector weighted_product(const SparseMatrix& a, const Vector& x, const Vector& weights) {
  Vector product(a.rows());
  for_each_row(a, [&](Eigen::Index i) {
    double sum = 0;
    for (SparseMatrix::InnerIterator entry(a, i); entry; ++entry)
      sum += entry.value() * x[entry.index()];
    product[i] = weights[i] * sum;
  });
  return product;
}

}  // namespace elsa::internal
