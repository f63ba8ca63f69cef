// How far a vector is from solving a system.
#pragma once

#include <cmath>
#include <limits>

#include "fem/algebra.hpp"

namespace elsa::internal {

/// Rows are weighted, so that the momentum and the continuity equations count alike.
struct Residual {
  Residual(const SparseMatrix& a, const Vector& b, const Vector& x, const Vector& weights)
      : vector(b.size()) {
    Vector terms(b.size());
    for (int i = 0; i < a.rows(); ++i) {
      double sum = b[i];
      double size = std::abs(b[i]);
      for (SparseMatrix::InnerIterator entry(a, i); entry; ++entry) {
        const double term = entry.value() * x[entry.index()];
        sum -= term;
        size += std::abs(term);
      }
      vector[i] = sum;
      terms[i] = size;
    }
    norm = weights.cwiseProduct(vector).blueNorm();
    round_off = std::numeric_limits<double>::epsilon() * weights.cwiseProduct(terms).blueNorm();
  }

  Vector vector;     ///< b − A x
  double norm;       ///< weighted
  double round_off;  ///< the norm that rounding alone would give it
};

}  // namespace elsa::internal
