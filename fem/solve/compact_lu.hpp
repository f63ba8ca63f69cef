// A copy of an LU factorisation that solves to single precision only, and much faster.
#pragma once

#include "fem/solve/panels.hpp"

namespace elsa::internal {

class CompactLu {
 public:
  explicit CompactLu(SparseLu&& lu);

  /// A copy of half the bytes, whose solves gain two to four digits in place of four to six.
  [[nodiscard]] CompactLu shortened() const {
    return {pivots_, lower_.shortened(), upper_.shortened()};
  }

  /// A⁻¹ b, where `weighted` is b times row_scale().
  [[nodiscard]] Vector solve(const Vector& weighted) const;
  [[nodiscard]] const Vector& row_scale() const { return pivots_.row_scale; }
  [[nodiscard]] double bytes() const { return lower_.bytes() + upper_.bytes(); }

 private:
  CompactLu(Pivots pivots, Panels lower, Panels upper)
      : pivots_(std::move(pivots)), lower_(std::move(lower)), upper_(std::move(upper)) {}

  Pivots pivots_;
  Panels lower_;
  Panels upper_;  ///< transposed
};

}  // namespace elsa::internal
