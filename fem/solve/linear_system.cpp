#include "fem/solve/linear_system.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <limits>
#include <numeric>
#include <span>
#include <stdexcept>

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

using internal::not_free;

/// The free unknowns, sorted by their turns.
std::vector<int> order_of(const std::vector<int>& owner, const Turns& turns) {
  std::vector<int> sorted(turns.empty() ? 0 : owner.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::stable_sort(sorted, {}, [&](int k) { return turns[owner[k]]; });
  return sorted;
}

/// A factor, and the stored entries of a matrix.
using Parts = std::vector<std::pair<double, const double*>>;

/// Returns the sum of what it has written.
double copy_stretches(std::span<const internal::Stretch> stretches,
                      const std::vector<Parts>& blocks, double* values) {
  const Stopwatch stopwatch(Activity::assembly);
  double total = 0;
  for (const internal::Stretch& stretch : stretches) {
    double* to = values + stretch.to;
    const auto copy = [&]<int Width>(int k) {
      using Some = Eigen::Array<double, Width, 1>;
      Some sum = Some::Zero();
      for (const auto& [factor, entries] : blocks[stretch.block])
        sum += factor * Some::Map(entries + stretch.from + k);
      sum *= stretch.factor;
      if (!stretch.is_first) sum += Some::Map(to + k);
      Some::Map(to + k) = sum;
      total += sum.sum();
    };
    int k = 0;
    for (; k + 8 <= stretch.count; k += 8) copy.operator()<8>(k);
    for (; k < stretch.count; ++k) copy.operator()<1>(k);
  }
  return total;
}

}  // namespace

LinearSystem::LinearSystem(const std::vector<Block>& blocks, const Constraints& constraints,
                           SolverKind kind, const Turns& turns,
                           const std::vector<const SparseMatrix*>& constant, int split) {
  if (!turns.empty() && std::ssize(turns) != constraints.size()) {
    throw std::invalid_argument("LinearSystem: there must be one turn for each unknown, or none");
  }
  layout_ = std::make_shared<internal::Layout>(blocks, constraints, constant, matrix_);
  const std::vector<int>& owner = layout_->owner;
  const auto free_split = std::ranges::lower_bound(owner, split) - owner.begin();
  solver_ = make_linear_solver(kind, matrix_, order_of(owner, turns),
                               free_split < matrix_.rows() ? static_cast<int>(free_split) : 0);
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
  const auto size_of = [](const Sum& sum) { return sum.shape().matrix->nonZeros(); };
  if (!std::ranges::equal(sums, p.sizes, {}, size_of) || b.size() != std::ssize(p.free) ||
      given.size() != b.size()) {
    throw std::logic_error("LinearSystem::set: the blocks or the vectors have changed their shape");
  }
  std::deque<SparseMatrix> compressed;
  std::vector<Parts> blocks(sums.size());
  for (std::size_t k = 0; k < sums.size(); ++k) {
    for (auto [factor, matrix] : sums[k].parts) {
      if (!matrix->isCompressed()) {
        compressed.emplace_back(*matrix).makeCompressed();
        matrix = &compressed.back();
      }
      blocks[k].emplace_back(factor, matrix->valuePtr());
    }
  }

  set_right_side(b);
  for (int i = 0; i < b.size(); ++i) {
    if (p.free[i] == not_free) given_[i] = p.factor[i] * given[p.root[i]];
  }
  for (const auto& [share, block, from, row, column] : p.given_entries) {
    for (const auto& [factor, entries] : blocks[block])
      right_side_[row] -= share * factor * entries[from] * given_[column];
  }
  const std::span all(p.stretches);
  std::array<double, 2> totals{};
  run_both([&](int half) {
    totals[half] = copy_stretches(half == 0 ? all.first(p.middle) : all.subspan(p.middle), blocks,
                                  matrix_.valuePtr());
  });
  is_finite_ = std::isfinite(right_side_.sum() + totals[0] + totals[1]);
  solver_->matrix_changed();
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
