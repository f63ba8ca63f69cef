#include "fem/solve/layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace elsa::internal {
namespace {

/// A block, read row by row.
struct BlockRows : Block {
  BlockRows(const Block& block, int place, bool is_constant) : Block(block), number(place) {
    for (int i = 0; i < matrix->rows(); ++i)
      starts.push_back(starts.back() + static_cast<int>(matrix->innerVector(i).nonZeros()));
    if (!is_constant) return;
    row_sizes = matrix->cwiseAbs() * Vector::Ones(matrix->cols());
    column_sizes = matrix->cwiseAbs().transpose() * Vector::Ones(matrix->rows());
  }

  [[nodiscard]] bool is_constant() const { return row_sizes.size() > 0; }

  /// Whether it is what rounding leaves where an entry should be zero.
  [[nodiscard]] bool is_trace(const SparseMatrix::InnerIterator& entry) const {
    return is_constant() && std::abs(entry.value()) <
                                1e-15 * std::max(row_sizes[entry.row()], column_sizes[entry.col()]);
  }

  int number;
  std::vector<int> starts{0};  ///< of the rows, once it is compressed
  Vector row_sizes;
  Vector column_sizes;
};

/// Lays out Pᵀ A P, one row at a time.
class RowPlanner {
 public:
  RowPlanner(Layout& layout, SparseMatrix& matrix)
      : layout_(layout), matrix_(matrix), places_(layout.owner.size()) {}

  /// Takes what a block has in row i of A.
  void collect(const BlockRows& block, int i) {
    const Layout& p = layout_;
    if (i < block.row || i >= block.row + block.matrix->rows()) return;
    int from = block.starts[i - block.row];
    for (SparseMatrix::InnerIterator entry(*block.matrix, i - block.row); entry; ++entry, ++from) {
      if (block.is_trace(entry)) continue;
      const int j = block.column + entry.index();
      if (p.free[j] == not_free) {
        layout_.given_entries.push_back({p.factor[i], block.number, from, p.free[i], j});
        continue;
      }
      Place& place = places_[p.free[j]];
      if (place.row != p.free[i]) {
        place = {p.free[i]};
        columns_.push_back(p.free[j]);
      }
      place.changes |= !block.is_constant();
      shares_.push_back({p.factor[i] * p.factor[j], entry.value(), block.number, from, p.free[j]});
    }
  }

  /// Makes a row of all that has been collected.
  void finish(int row) {
    matrix_.startVec(row);
    if (!std::ranges::is_sorted(columns_)) std::ranges::sort(columns_);
    for (const int column : columns_) {
      places_[column].slot = static_cast<int>(matrix_.data().size());
      matrix_.insertBack(row, column) = 0;
    }
    first_of_row_ = layout_.stretches.size();
    for (const auto& [factor, value, block, from, column] : shares_) {
      Place& place = places_[column];
      if (place.changes) {
        add({factor, from, place.slot, 1, static_cast<short>(block), !place.is_reached});
      } else {
        matrix_.valuePtr()[place.slot] += factor * value;
      }
      place.is_reached = true;
    }
    columns_.clear();
    shares_.clear();
  }

 private:
  /// Of a column, in the row that last had it.
  struct Place {
    int row = -1;
    int slot = 0;
    bool changes = false;
    bool is_reached = false;
  };
  struct Share {
    double factor;
    double value;
    int block;
    int from;
    int column;
  };

  void add(const Stretch& one) {
    std::vector<Stretch>& all = layout_.stretches;
    const auto goes_on = [&](const Stretch& last) {
      return one.to == last.to + last.count && one.from == last.from + last.count &&
             one.block == last.block && one.factor == last.factor && one.is_first == last.is_first;
    };
    if (all.size() > first_of_row_ && goes_on(all.back())) {
      ++all.back().count;
    } else {
      all.push_back(one);
    }
  }

  Layout& layout_;
  SparseMatrix& matrix_;
  std::vector<Place> places_;
  std::vector<int> columns_;
  std::vector<Share> shares_;
  std::size_t first_of_row_ = 0;
};

void number_free_unknowns(const Constraints& constraints, Layout& p) {
  p.free.assign(constraints.size(), not_free);
  for (int i = 0; i < constraints.size(); ++i) {
    const Constraints::Link link = constraints.resolve(i);
    p.root.push_back(link.root);
    p.factor.push_back(link.factor);
    if (link.root != i || constraints.is_fixed(i)) continue;
    p.free[i] = static_cast<int>(p.owner.size());
    p.owner.push_back(i);
  }
  for (int i = 0; i < constraints.size(); ++i) p.free[i] = p.free[p.root[i]];
}

}  // namespace

Layout::Layout(const std::vector<Block>& blocks, const Constraints& constraints,
               const std::vector<const SparseMatrix*>& constant, SparseMatrix& matrix) {
  number_free_unknowns(constraints, *this);
  std::vector<BlockRows> by_column;
  for (const Block& block : blocks) {
    by_column.emplace_back(block, sizes.size(), std::ranges::count(constant, block.matrix) > 0);
    sizes.push_back(block.matrix->nonZeros());
  }
  std::ranges::stable_sort(by_column, {}, &Block::column);
  std::vector<int> rows(free.size());  // of A, as they come in Pᵀ A P
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](int i) { return free[i] == not_free; });
  std::ranges::stable_sort(rows, {}, [&](int i) { return free[i]; });

  matrix.resize(std::ssize(owner), std::ssize(owner));
  matrix.reserve(std::reduce(sizes.begin(), sizes.end()));
  RowPlanner planner(*this, matrix);
  std::vector<std::size_t> row_ends{0};
  for (auto i = rows.begin(); i != rows.end();) {
    const int row = free[*i];
    for (; i != rows.end() && free[*i] == row; ++i) {
      for (const BlockRows& block : by_column) planner.collect(block, *i);
    }
    planner.finish(row);
    row_ends.push_back(stretches.size());
  }
  matrix.finalize();
  matrix.data().squeeze();
  stretches.shrink_to_fit();
  middle = *std::ranges::lower_bound(row_ends, stretches.size() / 2);
}

}  // namespace elsa::internal
