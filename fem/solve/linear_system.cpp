#include "fem/solve/linear_system.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

constexpr int not_free = -1;
constexpr int constrained = -2;  // in place of a slot, for an entry that is not simply added

/// Calls visit(row, column, value) for every stored entry, always in the same order.
template <class Visit>
void for_each_entry(const std::vector<Block>& blocks, const Visit& visit) {
  for (const Block& block : blocks) {
    for (int i = 0; i < block.matrix->rows(); ++i) {
      for (SparseMatrix::InnerIterator entry(*block.matrix, i); entry; ++entry) {
        visit(block.row + i, block.column + entry.index(), entry.value());
      }
    }
  }
}

int entries_in_row(const SparseMatrix& a, int i) {
  return a.isCompressed() ? a.outerIndexPtr()[i + 1] - a.outerIndexPtr()[i]
                          : a.innerNonZeroPtr()[i];
}

/// The stored values of a sum from `start` to `end`, in the buffer if they have to be worked out.
const double* summed(const LinearSystem::Sum& sum, int start, int end,
                     std::vector<double>& buffer) {
  const auto& parts = sum.parts;
  if (parts.size() == 1 && parts[0].first == 1) return parts[0].second->valuePtr() + start;
  buffer.assign(end - start, 0);
  Eigen::Map<Vector> result(buffer.data(), end - start);
  for (const auto& [factor, matrix] : parts) {
    result += factor * Eigen::Map<const Vector>(matrix->valuePtr() + start, end - start);
  }
  return buffer.data();
}

std::size_t count_entries(const std::vector<Block>& blocks) {
  std::size_t count = 0;
  for (const Block& block : blocks) count += block.matrix->nonZeros();
  return count;
}

/// Without the traces that rounding leaves where an entry should be zero.
SparseMatrix without_zeros(const SparseMatrix& a) {
  const Vector row_sizes = a.cwiseAbs() * Vector::Ones(a.cols());
  const Vector column_sizes = a.cwiseAbs().transpose() * Vector::Ones(a.rows());
  SparseMatrix lean = a;
  lean.prune([&](auto i, auto j, double entry) {
    return !(std::abs(entry) < 1e-15 * std::max(row_sizes[i], column_sizes[j]));
  });
  return lean;
}

}  // namespace

struct LinearSystem::Range {
  int first = 0;
  int end = 0;

  [[nodiscard]] bool has(int i) const { return first <= i && i < end; }
};

/// P, and the place in Pᵀ A P of each entry of A.
struct LinearSystem::Layout {
  std::vector<int> root;       ///< x[i] = factor[i] · x[root[i]]
  std::vector<double> factor;  ///<
  std::vector<int> free;       ///< x[root[i]] = y[free[i]], unless it is fixed
  std::vector<int> owner;      ///< y[k] = x[owner[k]]
  std::vector<int> slots;
  std::map<const SparseMatrix*, SparseMatrix> lean;  ///< the constant matrices, without zeros

  explicit Layout(const Constraints& constraints) : free(constraints.size(), not_free) {
    for (int i = 0; i < constraints.size(); ++i) {
      const Constraints::Link link = constraints.resolve(i);
      root.push_back(link.root);
      factor.push_back(link.factor);
      if (link.root != i || constraints.is_fixed(i)) continue;
      free[i] = static_cast<int>(owner.size());
      owner.push_back(i);
    }
    for (int i = 0; i < constraints.size(); ++i) free[i] = free[root[i]];
  }

  [[nodiscard]] const SparseMatrix* as_kept(const SparseMatrix* matrix) const {
    return lean.contains(matrix) ? &lean.at(matrix) : matrix;
  }

  /// The free unknowns, sorted by their turns.
  [[nodiscard]] std::vector<int> order(const Turns& turns) const {
    std::vector<int> sorted(turns.empty() ? 0 : owner.size());
    std::iota(sorted.begin(), sorted.end(), 0);
    std::ranges::sort(sorted, {}, [&](int k) { return std::pair(turns[owner[k]], k); });
    return sorted;
  }

  [[nodiscard]] bool are_free(int i, int j) const {
    return free[i] != not_free && free[j] != not_free;
  }

  [[nodiscard]] SparseMatrix find_pattern(const std::vector<Block>& blocks) const {
    SparseMatrix pattern(std::ssize(owner), std::ssize(owner));
    if (owner.empty()) return pattern;
    std::vector<int> room(owner.size(), 0);  // in each row
    for_each_entry(blocks, [&](int i, int j, double) {
      if (are_free(i, j)) ++room[free[i]];
    });
    pattern.reserve(room);
    for_each_entry(blocks, [&](int i, int j, double) {
      if (are_free(i, j)) pattern.coeffRef(free[i], free[j]) = 0;
    });
    pattern.makeCompressed();
    return pattern;
  }

  void find_slots(const std::vector<Block>& blocks, SparseMatrix& pattern) {
    slots.reserve(count_entries(blocks));
    for_each_entry(blocks, [&](int i, int j, double) {
      if (are_free(i, j) && factor[i] == 1 && factor[j] == 1) {
        slots.push_back(static_cast<int>(&pattern.coeffRef(free[i], free[j]) - pattern.valuePtr()));
      } else {
        slots.push_back(free[i] == not_free ? not_free : constrained);
      }
    });
  }
};

LinearSystem::LinearSystem(const std::vector<Block>& blocks, const Constraints& constraints,
                           SolverKind kind, const Turns& turns,
                           const std::vector<const SparseMatrix*>& constant, int split) {
  if (!turns.empty() && std::ssize(turns) != constraints.size()) {
    throw std::invalid_argument("LinearSystem: there must be one turn for each unknown, or none");
  }
  auto layout = std::make_shared<Layout>(constraints);
  for (const SparseMatrix* matrix : constant) layout->lean[matrix] = without_zeros(*matrix);
  std::vector<Block> kept = blocks;
  for (Block& block : kept) block.matrix = layout->as_kept(block.matrix);
  layout->find_pattern(kept).swap(matrix_);  // Eigen would copy it
  const auto free_split = std::ranges::lower_bound(layout->owner, split) - layout->owner.begin();
  run_both([&](int job) {
    if (job == 0)
      solver_ = make_linear_solver(kind, matrix_, layout->order(turns),
                                   free_split < matrix_.rows() ? static_cast<int>(free_split) : 0);
    if (job == 1) layout->find_slots(kept, matrix_);
  });
  layout_ = std::move(layout);
}

LinearSystem LinearSystem::twin() const {
  LinearSystem other;
  other.layout_ = layout_;
  other.solver_ = solver_->twin();
  other.matrix_ = matrix_;
  return other;
}

void LinearSystem::set(const std::vector<Block>& blocks, const Vector& b, const Vector& given) {
  std::vector<Sum> sums;
  sums.reserve(blocks.size());
  for (const auto& [matrix, row, column] : blocks) sums.push_back({{{1, matrix}}, row, column});
  set_sums(sums, b, given);
}

void LinearSystem::set_right_side(const Vector& b) {
  const Layout& p = *layout_;
  if (b.size() != std::ssize(p.free))
    throw std::logic_error("LinearSystem::set_right_side: the vector has another size");
  given_ = Vector::Zero(b.size());
  right_side_ = Vector::Zero(matrix_.rows());
  for (int i = 0; i < b.size(); ++i) {
    if (p.free[i] != not_free) right_side_[p.free[i]] += p.factor[i] * b[i];
  }
}

void LinearSystem::set_sums(const std::vector<Sum>& sums, const Vector& b, const Vector& given) {
  const Stopwatch stopwatch(Activity::assembly);
  const Layout& p = *layout_;
  std::vector<Sum> kept = sums;
  std::size_t entries = 0;
  for (Sum& sum : kept) {
    if (sum.parts.size() == 1) sum.parts[0].second = p.as_kept(sum.parts[0].second);
    entries += sum.shape().matrix->nonZeros();
  }
  if (entries != p.slots.size() || b.size() != std::ssize(p.free) || given.size() != b.size()) {
    throw std::logic_error("LinearSystem::set: the blocks or the vectors have changed their shape");
  }

  set_right_side(b);
  for (int i = 0; i < b.size(); ++i) {
    if (p.free[i] == not_free) given_[i] = p.factor[i] * given[p.root[i]];
  }
  const auto rows = static_cast<int>(matrix_.rows());
  std::array<double, 2> totals{};
  run_both(
      [&](int half) { totals[half] = add_rows(kept, {half * rows / 2, (half + 1) * rows / 2}); });
  is_finite_ = std::isfinite(right_side_.sum() + totals[0] + totals[1]);
  solver_->matrix_changed();
}

/// Makes these rows of Pᵀ A P, and takes A g from their right side. Returns the sum of the entries.
/// All blocks add to a few rows before the next are begun, so that those stay in the cache.
double LinearSystem::add_rows(const std::vector<Sum>& sums, Range mine) {
  constexpr int rows_at_once = 64;
  const Stopwatch stopwatch(Activity::assembly);
  const Layout& p = *layout_;
  const int* starts = matrix_.outerIndexPtr();
  std::vector<const int*> next_slot{p.slots.data()};  // of each block
  for (const Sum& sum : sums)
    next_slot.push_back(next_slot.back() + sum.shape().matrix->nonZeros());
  std::vector<double> buffer;
  int cleared = mine.first;
  double total = 0;
  for (int top = 0; top < std::ssize(p.free); top += rows_at_once) {
    const int bottom = std::min(top + rows_at_once, static_cast<int>(p.free.size()));
    int reached = 0;  // the end of my rows that these add to
    for (int i = top; i < bottom; ++i) {
      if (mine.has(p.free[i])) reached = std::max(reached, p.free[i] + 1);
    }
    const int from = std::exchange(cleared, std::max(cleared, reached));
    matrix_.coeffs().segment(starts[from], starts[cleared] - starts[from]).setZero();

    for (std::size_t k = 0; k < sums.size(); ++k) {
      const Block block = sums[k].shape();
      const SparseMatrix& a = *block.matrix;
      const int last = std::min(bottom - block.row, static_cast<int>(a.rows()));
      for (int i = std::max(top - block.row, 0); i < last;) {
        const int next = a.isCompressed() ? last : i + 1;  // the rows between leave no gaps
        const int start = a.outerIndexPtr()[i];
        const int end = a.outerIndexPtr()[next - 1] + entries_in_row(a, next - 1);
        if (reached > 0) {
          const std::span entries(summed(sums[k], start, end, buffer), end - start);
          total += add_entries(block, i, entries, next_slot[k], mine);
        }
        next_slot[k] += end - start;
        i = next;
      }
    }
  }
  return total;
}

/// These entries stand where a block's do, from the start of its row `row` on.
double LinearSystem::add_entries(const Block& block, int row, std::span<const double> entries,
                                 const int* slots, Range mine) {
  const Layout& p = *layout_;
  double* values = matrix_.valuePtr();
  const Range my_slots{matrix_.outerIndexPtr()[mine.first], matrix_.outerIndexPtr()[mine.end]};
  const int* starts = block.matrix->outerIndexPtr();
  const int start = starts[row];
  for (int k = 0; k < std::ssize(entries); ++k) {
    if (my_slots.has(slots[k])) [[likely]] {
      values[slots[k]] += entries[k];
    } else if (slots[k] == constrained) {
      while (starts[row + 1] <= start + k) ++row;
      const int i = block.row + row;
      const int j = block.column + block.matrix->innerIndexPtr()[start + k];
      if (!mine.has(p.free[i])) continue;
      if (p.free[j] == not_free) {
        right_side_[p.free[i]] -= p.factor[i] * entries[k] * given_[j];
      } else {
        matrix_.coeffRef(p.free[i], p.free[j]) += p.factor[i] * entries[k] * p.factor[j];
      }
    }
  }
  return Eigen::Map<const Vector>(entries.data(), std::ssize(entries)).sum();
}

Vector LinearSystem::free_part(const Vector& x) const { return x(layout_->owner); }

void LinearSystem::solve(Vector& x, double reduction) {
  const Layout& p = *layout_;
  Vector y = free_part(x);
  if (!is_finite_) {
    y.setConstant(std::numeric_limits<double>::quiet_NaN());  // the caller knows what to advise
  } else if (y.size() > 0) {
    solver_->solve(matrix_, right_side_, y, reduction);
  }
  for (int i = 0; i < x.size(); ++i) {
    x[i] = p.free[i] == not_free ? given_[i] : p.factor[i] * y[p.free[i]];
  }
}

Vector solve_once(const std::vector<Block>& blocks, const Constraints& constraints, const Vector& b,
                  const Vector& given) {
  LinearSystem system(blocks, constraints, SolverKind::direct);
  system.set(blocks, b, given);
  Vector x = Vector::Zero(b.size());
  system.solve(x);
  return x;
}

}  // namespace elsa
