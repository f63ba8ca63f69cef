// LU factors laid out for speed. A triangular solve uses each entry once, so it runs at the speed
// of memory. Short numbers, and one list of rows for many columns, bring an entry under 3 bytes.
#pragma once

#include <array>
#include <vector>

#include "fem/solve/panel.hpp"
#include "fem/solve/umfpack.hpp"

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

  /// A copy with entries of 16 bits.
  [[nodiscard]] Panels shortened() const;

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
  std::vector<Strip> strips_;
  std::vector<Pack> packs_;  ///< one of these two is empty
  std::vector<ShortPack> short_packs_;

  /// Nested dissection gives two halves that do not meet, so two threads can share a solve.
  std::array<Range, 2> halves_{};
  Range cut_;
};

/// A copy of an LU factorisation that solves to single precision only, and much faster.
class CompactLu {
 public:
  explicit CompactLu(SparseLu&& lu);

  /// A copy of half the bytes, whose solves gain two to four digits in place of four to six.
  [[nodiscard]] CompactLu shortened() const;

  /// A⁻¹ b, where `weighted` is b times row_scale().
  [[nodiscard]] Vector solve(const Vector& weighted) const;
  [[nodiscard]] const Vector& row_scale() const { return pivots_->row_scale; }
  [[nodiscard]] double bytes() const { return lower_.bytes() + upper_.bytes(); }

 private:
  struct Order {
    Vector row_scale;
    Eigen::VectorXi row_at;  ///< each place in the elimination
    Eigen::VectorXi place_of_column;
    Vector inverse_diagonal;
    Vector column_scale;
  };
  CompactLu() = default;

  std::shared_ptr<const Order> pivots_;
  Panels lower_;
  Panels upper_;  ///< transposed
};

}  // namespace elsa::internal
