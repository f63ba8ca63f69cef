// A copy of an LU factorisation that solves to single precision only, and much faster.
#pragma once

#include "fem/internal/panels.hpp"

namespace elsa::internal {

class CompactLu {
 public:
  explicit CompactLu(SparseLu&& lu);

  /// A⁻¹ b, where `weighted` is b times row_scale().
  [[nodiscard]] Vector solve(const Vector& weighted) const;
  [[nodiscard]] const Vector& row_scale() const { return pivots_.row_scale; }
  [[nodiscard]] double bytes() const { return lower_.bytes() + upper_.bytes(); }

 private:
  Pivots pivots_;
  Panels lower_;
  Panels upper_;  ///< transposed
};

}  // namespace elsa::internal
