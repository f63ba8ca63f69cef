// A problem's added terms, for the partitioned iteration. With blocks uu, ub, bu and bb, the
// equation of z± solves with ½(uu + bb ± (ub + bu)), and lags ½(uu − bb ± (bu − ub)) on z∓.
#pragma once

#include "mhd/terms.hpp"

namespace elsa {

/// A quadratic term cannot, nor a piece that involves a pressure.
bool can_be_split(const Discretisation& d);

class SplitTerms {
 public:
  /// Throws std::invalid_argument for a term that only Newton's method can take.
  SplitTerms(const Discretisation& d, const Pieces* stabilisation);

  /// Extends the matrix of field s.
  void add_blocks(int s, std::vector<Block>& blocks) const;

  /// Extends the system of field s, where w is the other field.
  void add_to(int s, const Vector& w, std::vector<Block>& blocks, Vector& right_side) const;

 private:
  const Discretisation& d_;
  const Pieces* stabilisation_;  ///< the same for u and b, and so for z±; or null
  std::array<Pieces, 2> own_;    ///< with their factors in their matrices
  std::array<Pieces, 2> lagged_;
};

}  // namespace elsa
