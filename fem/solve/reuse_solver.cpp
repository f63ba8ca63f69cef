#include "fem/solve/reuse_solver.hpp"

#include <algorithm>
#include <mutex>
#include <utility>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "fem/machine/profile.hpp"
#include "fem/solve/residual.hpp"

namespace elsa::internal {
namespace {

constexpr double factorisation_cost = 250;  // in triangular solves
constexpr double fair_solves = 10;  // in a call with a split, which cost as much as six without
constexpr int most_directions = 30;
constexpr double roughest = 1.0 / 30;        // reduction, however small the change
constexpr double most_from_rounding = 1e-3;  // of a residual, in one solve
constexpr double recent_weight = 0.125;      // of the latest call, in the recent mean

/// Copying the factors takes four times the memory of keeping them. Large systems take turns at it.
bool takes_turns(const SparseMatrix& a) { return a.rows() > 107'000; }
std::mutex turn;

/// It lowers the peak, but memory that is asked for again is slow. A small system is better
/// without.
void hand_back_freed_memory([[maybe_unused]] const SparseMatrix& a) {
#ifdef __GLIBC__
  if (a.nonZeros() > 100'000) malloc_trim(0);
#endif
}

/// Whether x solves a system whose entries differ from these in their last digits.
bool is_solved(const SparseMatrix& a, const Vector& b, const Vector& x) {
  const Residual r(a, b, x, Vector::Ones(b.size()));
  return (r.vector.array().abs() <= 3e-14 * r.terms.array()).all();
}

SparseMatrix diagonal_blocks(SparseMatrix a, int split) {
  a.prune([&](auto i, auto j, double /*entry*/) { return (i < split) == (j < split); });
  return a;
}

/// One block is eliminated after the other, so that neighbouring columns are alike.
std::shared_ptr<Analysis> analyse(const SparseMatrix& pattern, std::vector<int> order, int split) {
  if (split == 0) return std::make_shared<Analysis>(pattern, order);
  std::ranges::stable_partition(order, [&](int unknown) { return unknown < split; });
  return std::make_shared<Analysis>(diagonal_blocks(pattern, split), order);
}

}  // namespace

ReuseSolver::ReuseSolver(const SparseMatrix& pattern, const std::vector<int>& order, int split)
    : analysis_(analyse(pattern, order, split)),
      split_(split),
      order_(split > 0 ? order : std::vector<int>()) {}

std::unique_ptr<LinearSolver> ReuseSolver::twin() const {
  auto other = std::make_unique<ReuseSolver>(analysis_);
  std::tie(other->renewal_call_, other->split_, other->order_) =
      std::tie(renewal_call_, split_, order_);
  return other;
}

void ReuseSolver::solve(const SparseMatrix& a, const Vector& b, Vector& x, double reduction) {
  if (!x.allFinite()) x.setZero();
  const bool is_due = count_call(a);
  if (split_ > 0 && price_of_split_ > factorisation_cost) give_up_split(a);
  const bool has_factors = factors_ || whole_factors_;
  if (!has_factors && is_solved(a, b, x)) return;
  if (!has_factors || is_due || is_dwarfed(a)) factorise(a, whole_factors_ != nullptr);
  if (!factors_are_fresh_ && last_miss_ > most_from_rounding && std::exchange(may_shorten_, false))
    try_shorter_factors(a, b, x);
  const bool are_exact = whole_factors_ && factors_are_fresh_;
  if (!are_exact && iterate(a, b, x, reduction)) {
    if (factors_are_worn()) *renewal_call_ = all_calls_;
    return;
  }
  while (!whole_factors_ && (!factors_are_fresh_ || split_ > 0)) {
    if (factors_are_fresh_) give_up_split(a);
    factorise(a, false);
    if (iterate(a, b, x, reduction)) return;
  }
  // Single precision is not enough for this matrix.
  if (!factors_are_fresh_ || !whole_factors_) factorise(a, true);
  x = solve_and_refine(*whole_factors_, a, b, counts_);
}

/// Returns whether the factors are to be renewed at this call.
bool ReuseSolver::count_call(const SparseMatrix& a) {
  const bool is_worn = takes_turns(a) ? factors_are_worn() : *renewal_call_ == all_calls_;
  ++all_calls_;
  return std::exchange(must_renew_, false) || (is_worn && !factors_are_fresh_);
}

void ReuseSolver::give_up_split(const SparseMatrix& a) {
  factors_.reset();
  factors_are_fresh_ = false;
  split_ = 0;
  analysis_ = std::make_shared<Analysis>(a, std::exchange(order_, {}));
}

void ReuseSolver::factorise(const SparseMatrix& a, bool keeps_whole) {
  factors_.reset();
  whole_factors_.reset();
  std::unique_lock lock(turn, std::defer_lock);
  if (takes_turns(a)) lock.lock();
  const Stopwatch stopwatch(Activity::factorising);
  SparseLu lu =
      split_ > 0 ? SparseLu(*analysis_, diagonal_blocks(a, split_)) : SparseLu(*analysis_, a);
  hand_back_freed_memory(a);  // before the peak
  if (keeps_whole) {
    whole_factors_ = std::make_unique<SparseLu>(std::move(lu));
  } else {
    factors_ = std::make_unique<CompactLu>(std::move(lu));
  }
  hand_back_freed_memory(a);
  weighted_diagonal_ = row_scale().cwiseProduct(a.diagonal());
  factors_are_fresh_ = true;
  may_shorten_ = !keeps_whole;
  ++counts_.factorizations;
  calls_ = solves_ = 0;
  recent_solves_per_call_ = last_miss_ = 0;
}

/// Factors that have become inexact anyway are rounded, if that adds less than they miss by.
void ReuseSolver::try_shorter_factors(const SparseMatrix& a, const Vector& b, const Vector& x) {
  const Stopwatch stopwatch(Activity::factorising);
  auto shorter = std::make_unique<CompactLu>(factors_->shortened());
  const Vector& weights = factors_->row_scale();
  const Residual start(a, b, x, weights);
  const Vector r = weights.cwiseProduct(start.vector);
  const Vector added = weighted_product(a, shorter->solve(r) - factors_->solve(r), weights);
  if (added.stableNorm() < most_from_rounding * start.norm) factors_ = std::move(shorter);
}

/// As with a machine that wears out: replace it when running it costs more than it has cost on
/// average, its price included.
bool ReuseSolver::factors_are_worn() const {
  // Without a twin, the second thread would idle through a factorisation, but helps with a solve.
  const double price =
      factorisation_cost * (renewal_call_.use_count() > 1 ? 1 : 2) / (split_ > 0 ? 4 : 1);
  return recent_solves_per_call_ * calls_ > price + solves_;
}

/// After a tiny step, the old rows' weights would make any error of the field look like rounding.
bool ReuseSolver::is_dwarfed(const SparseMatrix& a) const {
  return std::abs(row_scale()[0] * a.coeff(0, 0)) < 1e-4 * std::abs(weighted_diagonal_[0]);
}

Vector ReuseSolver::precondition(const Vector& r) {
  const Stopwatch stopwatch(Activity::triangular_solves);
  counts_ += {0, 1, whole_factors_ ? whole_factors_->bytes() : factors_->bytes()};
  ++solves_;
  return whole_factors_ ? whole_factors_->solve(r.cwiseQuotient(row_scale())) : factors_->solve(r);
}

/// The generalised conjugate residual method. Returns whether it reached the reduction.
bool ReuseSolver::iterate(const SparseMatrix& a, const Vector& b, Vector& x, double reduction) {
  const Stopwatch stopwatch(Activity::residuals);
  const Vector& weights = row_scale();
  const Residual start(a, b, x, weights);
  if (start.norm == 0) return true;

  // One plain correction first. The continuity rows never change, so it makes x divergence-free.
  // From here on the residual r is weighted, and measured in units of its starting norm.
  Vector r = weights.cwiseProduct(start.vector) / start.norm;
  Vector correction = precondition(r);
  r -= weighted_product(a, correction, weights);
  last_miss_ = r.norm();

  // Much of the first residual may come from a wrong pressure, and say nothing of the field's
  // error. The diagonal, which is zero for pressures, picks out the field's share of the
  // correction.
  const double field_share = std::min(1.0, weighted_diagonal_.cwiseProduct(correction).norm());
  const double small = small_change_ * weighted_diagonal_.cwiseProduct(x).norm() / start.norm;
  const double target =
      std::max({reduction * field_share, std::min(roughest * field_share, reduction * small),
                start.round_off / start.norm / 4});

  std::vector<Vector> directions;
  std::vector<Vector> images;  // A times the directions, orthonormal
  while (r.norm() > target && std::ssize(directions) < most_directions) {
    Vector direction = precondition(r);
    Vector image = weighted_product(a, direction, weights);
    for (std::size_t k = 0; k < images.size(); ++k) {
      const double overlap = image.dot(images[k]);
      image -= overlap * images[k];
      direction -= overlap * directions[k];
    }
    const double length = image.norm();
    if (!(length > 0)) return false;
    images.push_back(std::move(image *= 1 / length));
    directions.push_back(std::move(direction *= 1 / length));
    const double step = r.dot(images.back());
    correction += step * directions.back();
    r -= step * images.back();
  }
  if (!(r.norm() <= target)) return false;

  x += start.norm * correction;
  ++calls_;
  const double solves = 1.0 + static_cast<double>(directions.size());
  price_of_split_ = std::max(0.0, price_of_split_ + solves - fair_solves);
  recent_solves_per_call_ += recent_weight * (solves - recent_solves_per_call_);
  return true;
}

}  // namespace elsa::internal
