#include "fem/linear_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "fem/profile.hpp"
#include "fem/threads.hpp"

namespace elsa {
namespace {

constexpr int not_free = -1;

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

std::size_t count_entries(const std::vector<Block>& blocks) {
  std::size_t count = 0;
  for (const Block& block : blocks) count += block.matrix->nonZeros();
  return count;
}

}  // namespace

/// P, and the place in Pᵀ A P of each entry of A.
struct LinearSystem::Layout {
  std::vector<int> root;       ///< x[i] = factor[i] · x[root[i]]
  std::vector<double> factor;  ///<
  std::vector<int> free;       ///< x[root[i]] = y[free[i]], unless it is fixed
  std::vector<int> owner;      ///< y[k] = x[owner[k]]
  std::vector<int> slots;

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
      slots.push_back(are_free(i, j) ? static_cast<int>(&pattern.coeffRef(free[i], free[j]) -
                                                        pattern.valuePtr())
                                     : not_free);
    });
  }
};

LinearSystem::LinearSystem(const std::vector<Block>& blocks, const Constraints& constraints,
                           SolverKind kind, const Turns& turns) {
  if (!turns.empty() && std::ssize(turns) != constraints.size()) {
    throw std::invalid_argument("LinearSystem: there must be one turn for each unknown, or none");
  }
  auto layout = std::make_shared<Layout>(constraints);
  layout->find_pattern(blocks).swap(matrix_);  // Eigen would copy it
  run_both([&](int job) {
    if (job == 0) solver_ = make_linear_solver(kind, matrix_, layout->order(turns));
    if (job == 1) layout->find_slots(blocks, matrix_);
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
  const Stopwatch stopwatch(Activity::assembly);
  const Layout& p = *layout_;
  if (count_entries(blocks) != p.slots.size() || b.size() != std::ssize(p.free) ||
      given.size() != b.size()) {
    throw std::logic_error("LinearSystem::set: the blocks or the vectors have changed their shape");
  }

  given_ = Vector::Zero(b.size());
  right_side_ = Vector::Zero(matrix_.rows());
  for (int i = 0; i < b.size(); ++i) {
    if (p.free[i] == not_free) {
      given_[i] = p.factor[i] * given[p.root[i]];
    } else {
      right_side_[p.free[i]] += p.factor[i] * b[i];
    }
  }
  matrix_.coeffs().setZero();
  double* values = matrix_.valuePtr();
  auto next_slot = p.slots.begin();
  for_each_entry(blocks, [&](int i, int j, double a) {
    const int slot = *next_slot++;
    if (slot != not_free) {
      values[slot] += p.factor[i] * a * p.factor[j];
    } else if (p.free[i] != not_free) {
      right_side_[p.free[i]] -= p.factor[i] * a * given_[j];
    }
  });
  solver_->matrix_changed();
}

Vector LinearSystem::free_part(const Vector& x) const { return x(layout_->owner); }

void LinearSystem::solve(Vector& x, double reduction) {
  const Layout& p = *layout_;
  Vector y = free_part(x);
  if (!std::isfinite(right_side_.sum() + matrix_.coeffs().sum())) {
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
