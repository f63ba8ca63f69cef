// LU factors laid out for speed. A triangular solve uses each entry once, so it runs at the speed
// of memory. Single precision, and one list of rows for many columns, bring an entry near 4 bytes.
#pragma once

#include <array>
#include <vector>

#include "fem/internal/umfpack.hpp"

namespace elsa::internal {

/// A unit lower triangular matrix T, as dense panels of neighbouring columns with similar patterns.
class Panels {
 public:
  Panels() = default;

  /// Each column is divided by its diagonal entry.
  explicit Panels(const TriangularRows& matrix);

  void solve(Eigen::VectorXf& x) const;             ///< x ← T⁻¹ x
  void solve_transposed(Eigen::VectorXf& x) const;  ///< x ← T⁻ᵀ x
  [[nodiscard]] double bytes() const;

 private:
  static constexpr int lanes = 4;
  using Pack = Eigen::Array<float, lanes, 1>;  ///< what one vector instruction handles

  /// Its rows begin with those of its own columns. Each column is padded to whole packs.
  struct Panel {
    int first_column = 0;
    int width = 0;
    int height = 0;
    std::size_t rows = 0;    ///< start in rows_
    std::size_t values = 0;  ///< start in values_

    [[nodiscard]] int packs() const { return (height + lanes - 1) / lanes; }
  };

  /// The panels begin … end − 1.
  struct Range {
    int begin = 0;
    int end = 0;
  };

  void group_columns(const TriangularRows& matrix);
  void allocate(const TriangularRows& matrix, const std::vector<int>& panel_of);
  void fill(const TriangularRows& matrix, const std::vector<int>& panel_of);
  void find_halves(const TriangularRows& matrix, const std::vector<int>& panel_of);
  void gather(const Panel& panel, const Eigen::VectorXf& x, std::vector<Pack>& work) const;
  void eliminate(Range range, Eigen::VectorXf& x) const;   ///< the share of these panels in T⁻¹
  void substitute(Range range, Eigen::VectorXf& x) const;  ///< and in T⁻ᵀ

  std::vector<Panel> panels_;
  std::vector<int> rows_;
  std::vector<Pack> values_;
  int most_packs_ = 0;

  /// Nested dissection gives two halves that do not meet, so two threads can share a solve.
  std::array<Range, 2> halves_{};
  Range cut_;
};

}  // namespace elsa::internal
