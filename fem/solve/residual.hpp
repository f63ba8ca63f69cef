// How far a vector is from solving a system, and how to bring it nearer.
#pragma once

#include "fem/solve/linear_solver.hpp"
#include "fem/solve/umfpack.hpp"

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

/// Solves with the factors of a itself, and refines to round-off. Throws if it cannot get near.
Vector solve_and_refine(const SparseLu& lu, const SparseMatrix& a, const Vector& b,
                        SolverCounts& counts);

}  // namespace elsa::internal
