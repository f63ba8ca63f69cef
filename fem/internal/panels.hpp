// LU factors laid out for speed. A triangular solve uses each entry once, so it runs at the speed
// of memory. Single precision, and one list of rows for many columns, bring an entry near 4 bytes.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "fem/internal/umfpack.hpp"

namespace elsa::internal {

/// A unit lower triangular matrix T, as dense panels of neighbouring columns with similar patterns.
/// T is the product of a factor for each panel, whose inverse is I − N. It is N that is stored, so
/// that a solve is made of products in which no entry waits for another.
class Panels {
 public:
  Panels() = default;

  /// Each column is divided by its diagonal entry.
  explicit Panels(const TriangularRows& matrix);

  void solve(Eigen::VectorXf& x) const;             ///< x ← T⁻¹ x
  void solve_transposed(Eigen::VectorXf& x) const;  ///< x ← T⁻ᵀ x
  [[nodiscard]] double bytes() const;

  static constexpr int lanes = 8;

  /// Eight rows of one column: what one vector instruction handles.
  struct alignas(lanes * sizeof(float)) Pack {
    float __attribute__((vector_size(lanes * sizeof(float)))) rows;
  };

  /// Its rows begin with those of its own columns, and are padded to whole strips of eight. It is
  /// stored strip by strip, without the packs that lie above the diagonal.
  struct Panel {
    int first_column = 0;
    int width = 0;
    int strips = 0;
    std::size_t rows = 0;    ///< start in rows_
    std::size_t values = 0;  ///< start in values_

    [[nodiscard]] int width_of(int strip) const { return std::min(width, (strip + 1) * lanes); }
  };

 private:
  /// The panels begin … end − 1.
  struct Range {
    int begin = 0;
    int end = 0;
  };

  void group_columns(const TriangularRows& matrix);
  void allocate(const TriangularRows& matrix, const std::vector<int>& panel_of);
  void fill(const TriangularRows& matrix, const std::vector<int>& panel_of);
  void find_halves(const TriangularRows& matrix, const std::vector<int>& panel_of);
  void eliminate(Range range, Eigen::VectorXf& x) const;   ///< the share of these panels in T⁻¹
  void substitute(Range range, Eigen::VectorXf& x) const;  ///< and in T⁻ᵀ

  std::vector<Panel> panels_;
  std::vector<int> rows_;
  std::vector<Pack> values_;

  /// Nested dissection gives two halves that do not meet, so two threads can share a solve.
  std::array<Range, 2> halves_{};
  Range cut_;
};

}  // namespace elsa::internal
