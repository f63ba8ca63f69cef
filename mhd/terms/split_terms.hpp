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
  explicit SplitTerms(const Discretisation& d);

  /// Extends the matrix of field s.
  void add_blocks(int s, std::vector<Block>& blocks) const;

  /// Extends the system of field s, where w is the other field.
  void add_to(int s, const Vector& w, std::vector<Block>& blocks, Vector& right_side) const;

 private:
  const Discretisation& d_;
  std::array<Pieces, 2> own_;  ///< with their factors in their matrices
  std::array<Pieces, 2> lagged_;
};

}  // namespace elsa
