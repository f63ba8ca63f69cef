// Where the entries of a system's blocks go in Pᵀ A P. It is worked out once, so that taking new
// blocks only copies numbers.
#pragma once

#include <vector>

#include "fem/constraints.hpp"

namespace elsa {

/// A matrix, and where its top left entry stands in the whole system. Blocks that overlap add up.
struct Block {
  const SparseMatrix* matrix = nullptr;
  int row = 0;
  int column = 0;
};

namespace internal {

constexpr int not_free = -1;

/// Neighbours among the stored entries of a block that are neighbours in Pᵀ A P too.
struct Stretch {
  double factor = 1;
  int from = 0;
  int to = 0;
  int count = 1;
  short block = 0;
  bool is_first = true;  ///< to reach these places, so it replaces what they hold
};

/// An entry in the column of a given value. It goes into Pᵀ A g.
struct GivenEntry {
  double factor = 1;
  int block = 0;
  int from = 0;
  int row = 0;     ///< of Pᵀ A P
  int column = 0;  ///< of A
};

struct Layout {
  /// `matrix` becomes Pᵀ A P, with those of its entries filled in that only constant blocks reach.
  Layout(const std::vector<Block>& blocks, const Constraints& constraints,
         const std::vector<const SparseMatrix*>& constant, SparseMatrix& matrix);

  std::vector<int> root;       ///< x[i] = factor[i] · x[root[i]]
  std::vector<double> factor;  ///<
  std::vector<int> free;       ///< x[root[i]] = y[free[i]], unless it is fixed
  std::vector<int> owner;      ///< y[k] = x[owner[k]]

  std::vector<Eigen::Index> sizes;  ///< the number of entries in each block
  std::vector<Stretch> stretches;   ///< row after row
  std::size_t middle = 0;           ///< those from here on are in other rows than those before
  std::vector<GivenEntry> given_entries;
};

}  // namespace internal
}  // namespace elsa
