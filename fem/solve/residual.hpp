// How far a vector is from solving a system.
#pragma once

#include "fem/algebra.hpp"

namespace elsa::internal {

/// Rows are weighted, so that the momentum and the continuity equations count alike.
struct Residual {
  Residual(const SparseMatrix& a, const Vector& b, const Vector& x, const Vector& weights);

  Vector vector;         ///< b − A x
  Vector terms;          ///< |b| + |A| |x|, weighted
  double norm = 0;       ///< weighted
  double round_off = 0;  ///< the norm that rounding alone would give it
};

/// A x, with each row times its weight.
Vector weighted_product(const SparseMatrix& a, const Vector& x, const Vector& weights);

}  // namespace elsa::internal
