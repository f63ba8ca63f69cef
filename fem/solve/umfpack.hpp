// UMFPACK's sparse LU factorisation. It is given Aᵀ, since our rows are stored as its columns are.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "fem/algebra.hpp"

namespace elsa::internal {

/// UMFPACK's index type. With 32 bits it runs out of addresses near 1.4 million unknowns.
using LongIndex = std::int64_t;

/// What depends on the pattern alone: the order of elimination. Threads may share it.
class Analysis {
 public:
  /// With an empty order, UMFPACK asks METIS for one.
  Analysis(const SparseMatrix& pattern, const std::vector<int>& order);

 private:
  friend class SparseLu;
  std::shared_ptr<void> symbolic_;
  std::vector<double> control_;  ///< UMFPACK's settings
};

/// A lower triangular matrix by rows. Each row is sorted, so that it ends with its diagonal.
struct TriangularRows {
  std::vector<LongIndex> starts;
  Eigen::Matrix<LongIndex, Eigen::Dynamic, 1> columns;
  Vector values;
};

/// Entry (k, l) of L D U is A(rows[k], columns[l]) · row_scale[rows[k]] · column_scale[columns[l]].
struct Pivots {
  std::vector<LongIndex> rows;
  std::vector<LongIndex> columns;
  Vector row_scale;
  Vector column_scale;
  Vector diagonal;
};

class SparseLu {
 public:
  SparseLu(const Analysis& analysis, const SparseMatrix& a);

  /// A⁻¹ b
  [[nodiscard]] Vector solve(const Vector& b) const;

  [[nodiscard]] double bytes() const { return bytes_; }
  [[nodiscard]] const Vector& row_scale() const { return row_scale_; }
  [[nodiscard]] Pivots pivots() const;
  void copy_lower_times_diagonal(TriangularRows& m) const;  ///< L D
  void copy_upper_transposed(TriangularRows& m) const;      ///< Uᵀ

 private:
  std::shared_ptr<void> numeric_;
  Vector row_scale_;  ///< 1 / Σⱼ |aᵢⱼ|
  double bytes_ = 0;
};

}  // namespace elsa::internal
