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

using Four = Eigen::Array4d;

/// Calls visit(i) for each row. The rows are shared out in two halves with equally many entries.
template <class Visit>
void for_each_row(const SparseMatrix& a, const Visit& visit) {
  const int* starts = a.outerIndexPtr();
  const auto middle = std::lower_bound(starts, starts + a.rows(), a.nonZeros() / 2) - starts;
  const std::array<Eigen::Index, 3> bounds{0, middle, a.rows()};
  run_both([&](int half) {
    const Stopwatch stopwatch(Activity::residuals);
    for (Eigen::Index i = bounds[half]; i < bounds[half + 1]; ++i) visit(i);
  });
}

/// Calls visit(terms) with the terms aᵢⱼ xⱼ of a row, four at a time. In four sums, each addition
/// need not wait for the last.
template <class Visit>
void for_each_four(const SparseMatrix& a, Eigen::Index i, const Vector& x, const Visit& visit) {
  const double* values = a.valuePtr();
  const int* j = a.innerIndexPtr();
  const int end = a.outerIndexPtr()[i + 1];
  int k = a.outerIndexPtr()[i];
  for (; k + 3 < end; k += 4) {
    prefetch(values + k, forwards / 4);
    prefetch(j + k, forwards / 4);
    visit(Four::Map(values + k) * Four(x[j[k]], x[j[k + 1]], x[j[k + 2]], x[j[k + 3]]));
  }
  for (; k < end; ++k) visit(Four(values[k] * x[j[k]], 0, 0, 0));
}

}  // namespace

Residual::Residual(const SparseMatrix& a, const Vector& b, const Vector& x, const Vector& weights)
    : vector(b.size()), terms(b.size()) {
  for_each_row(a, [&](Eigen::Index i) {
    Four sum = Four::Zero();
    Four size = Four::Zero();
    for_each_four(a, i, x, [&](const Four& four) {
      sum += four;
      size += four.abs();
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
    Four sum = Four::Zero();
    for_each_four(a, i, x, [&](const Four& four) { sum += four; });
    product[i] = weights[i] * sum.sum();
  });
  return product;
}

}  // namespace elsa::internal
