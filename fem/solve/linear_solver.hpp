// Solves one sparse system after another, all with the same pattern.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "fem/algebra.hpp"

namespace elsa {

enum class SolverKind : std::uint8_t {
  direct,  ///< factorises every matrix, as the paper does
  reuse,   ///< keeps old factors as a preconditioner for as long as that pays
};

struct SolverCounts {
  long factorizations = 0;
  long triangular_solves = 0;  ///< forward and back count as one
  double bytes_read = 0;       ///< by the triangular solves

  SolverCounts& operator+=(const SolverCounts& other) {
    factorizations += other.factorizations;
    triangular_solves += other.triangular_solves;
    bytes_read += other.bytes_read;
    return *this;
  }
};

class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  /// Says that the next matrix is not the one of the last solve.
  virtual void matrix_changed() = 0;

  /// Says that it is so different that old factors are of no use.
  virtual void renew_factors() {}

  /// Improves x until its error is at most `reduction` times what it was, or is round-off.
  /// Throws std::runtime_error if the matrix is singular, and std::bad_alloc if memory runs out.
  virtual void solve(const SparseMatrix& a, const Vector& b, Vector& x, double reduction) = 0;

  /// A solve that changes x by less than this share of it may leave as much error as one that
  /// changes it by just this share.
  virtual void set_small_change(double /*share*/) {}

  /// A new solver for the same pattern. The two may run at the same time.
  [[nodiscard]] virtual std::unique_ptr<LinearSolver> twin() const = 0;

  [[nodiscard]] virtual const SolverCounts& counts() const = 0;
};

/// `order` lists the unknowns as they are to be eliminated. If it is empty, METIS finds one.
/// A `split` says that the unknowns before it are only weakly coupled to the rest.
std::unique_ptr<LinearSolver> make_linear_solver(SolverKind kind, const SparseMatrix& pattern,
                                                 const std::vector<int>& order = {}, int split = 0);

}  // namespace elsa
