// A column of C is dense, and would fill the factors. But without C the matrix A is singular at
// σ = 0. So what we factorise is A with a spring s at one unknown for each column, Aₛ = A + E s Eᵀ,
// and a small dense system takes the springs out again and puts C in:
//     Aₛ x + C μ − E s y = r,     Cᵀ x = 0,     Eᵀ x = y.
#include "mhd/stability/resolvent.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "mhd/measure/scales.hpp"
#include "mhd/terms/equations.hpp"

namespace elsa {
namespace {

using Sums = std::vector<LinearSystem::Sum>;

/// Unknowns at which the shapes are most independent, by Gaussian elimination.
std::vector<int> choose_anchors(Eigen::MatrixXd shapes) {
  std::vector<int> anchors(shapes.cols());
  for (int k = 0; k < shapes.cols(); ++k) {
    shapes.col(k).cwiseAbs().maxCoeff(&anchors[k]);
    for (int l = k + 1; l < shapes.cols(); ++l)
      shapes.col(l) -= shapes(anchors[k], l) / shapes(anchors[k], k) * shapes.col(k);
  }
  return anchors;
}

void append(Sums& all, Sums more, int row, int column) {
  for (LinearSystem::Sum& sum : more)
    all.push_back({std::move(sum.parts), sum.row + row, sum.column + column});
}

}  // namespace

void check_steady_field(const Problem& problem) {
  if (problem.changing_b0)
    throw std::invalid_argument("steady states and modes need a b0 that does not change in time");
}

Resolvent::Resolvent(const Discretisation& d, bool is_complex, SolverKind kind)
    : d_(d),
      parts_(is_complex ? 2 : 1),
      kind_(kind),
      constraints_(coupled_constraints(d)),
      to_free_(constraints_.size(), constraints_.size()),
      held_(undetermined_quantities(d)) {
  const Eigen::Index size = unknown_count(d);
  const Eigen::Index count = std::ssize(held_);
  Eigen::MatrixXd shapes = holds_ = Eigen::MatrixXd::Zero(parts_ * size, parts_ * count);
  for (int k = 0; k < shapes.cols(); ++k) {
    const Vector& shape = held_[k % count].shape;
    shapes.col(k).segment(k / count * size, size) = shape;
    holds_.col(k).segment(k / count * size, size) = apply_pieces(d, mass_pieces(d, 1), shape);
  }
  anchors_ = choose_anchors(shapes);
  for (int i = 0; i < size; ++i) {
    const auto [root, factor] = constraints_.resolve(i);
    to_free_.startVec(i);
    if (!constraints_.is_fixed(root)) to_free_.insertBack(i, root) = factor;
  }
  to_free_.finalize();
}

void Resolvent::set(const Pieces& pieces, std::complex<double> shift) {
  // Where b is zero, so are the blocks that join it to u, and without them two halves are solved.
  Pieces real = mass_pieces(d_, shift.real());
  std::ranges::copy_if(pieces, std::back_inserter(real),
                       [](const Piece& piece) { return !piece.matrix->coeffs().isZero(0); });
  const int size = unknown_count(d_);
  Sums sums;
  for (int part = 0; part < parts_; ++part) {
    append(sums, block_sums(d_, real), part * size, part * size);
    if (parts_ == 1) continue;
    const double imaginary = part == 0 ? -shift.imag() : shift.imag();
    append(sums, block_sums(d_, mass_pieces(d_, imaginary)), part * size, (1 - part) * size);
  }

  Vector strengths(holds_.cols());  // like the rest of their rows
  SparseMatrix springs(holds_.rows(), holds_.rows());
  for (int k = 0; k < strengths.size(); ++k) {
    strengths[k] = diffusivity(d_.problem, held_[k % held_.size()].field) +
                   std::abs(shift) * area(d_.mesh) / d_.space.size();
    springs.coeffRef(anchors_[k], anchors_[k]) = strengths[k];
  }
  springs.makeCompressed();
  sums.push_back({{{1, &springs}}});

  make_system(sums);
  const Vector zero = Vector::Zero(holds_.rows());
  system_->set_sums(sums, zero, zero);
  system_->renew_factors();
  prepare_border(strengths);
}

/// It is kept for as long as its blocks stay in their places.
void Resolvent::make_system(const Sums& sums) {
  std::vector<Block> shape;
  decltype(places_) places;
  for (const LinearSystem::Sum& sum : sums) {
    shape.push_back(sum.shape());
    places.push_back({sum.row, sum.column, sum.shape().matrix->nonZeros()});
  }
  if (places == places_) return;
  Constraints constraints(parts_ * constraints_.size());
  Turns turns;
  for (int part = 0; part < parts_; ++part) {
    constraints.embed(constraints_, part * constraints_.size());
    std::ranges::copy(coupled_turns(d_), std::back_inserter(turns));
  }
  system_.reset();
  system_ = std::make_unique<LinearSystem>(shape, constraints, kind_, turns);
  places_ = places;
}

Vector Resolvent::solve_with_springs(const Vector& r) {
  Vector x = Vector::Zero(r.size());
  system_->set_right_side(r);
  system_->solve(x, 1e-12);
  return x;
}

void Resolvent::prepare_border(const Vector& springs) {
  const Eigen::Index count = holds_.cols();
  responses_.resize(holds_.rows(), 2 * count);  // to each μ, and to each y
  for (int k = 0; k < count; ++k) {
    responses_.col(k) = solve_with_springs(holds_.col(k));
    responses_.col(count + k) =
        solve_with_springs(-springs[k] * Vector::Unit(holds_.rows(), anchors_[k]));
  }
  Eigen::MatrixXd border(2 * count, 2 * count);
  border.topRows(count) = holds_.transpose() * responses_;
  for (int k = 0; k < count; ++k) border.row(count + k) = responses_.row(anchors_[k]);
  border.diagonal().tail(count).array() += 1;
  border_inverse_ = count > 0 ? border.inverse() : border;
}

Resolvent::Solution Resolvent::solve(const Vector& r) {
  const Vector x = solve_with_springs(r);
  const Eigen::Index count = holds_.cols();
  Vector misses(2 * count);
  misses.head(count) = holds_.transpose() * x;
  misses.tail(count) = x(anchors_);
  const Vector weights = border_inverse_ * misses;
  return {x - responses_ * weights, weights.head(count)};
}

Vector Resolvent::size_of_terms(const Pieces& pieces, const Vector& x) const {
  constexpr double floor = 1e-5;  // so that rounding is about 1e-11 of the result
  Vector sizes = Vector::Zero(x.size());
  for (const auto& [equation, unknown, factor, matrix] : pieces) {
    const Vector values = factor * x.segment(unknown.start(d_), unknown.size(d_));
    if (values.isZero(0)) continue;
    const auto rows = to_free_.middleRows(equation.start(d_), equation.size(d_)).transpose();
    sizes += floor * Vector(rows * Vector(matrix->cwiseAbs() * values.cwiseAbs())).cwiseAbs();
    if (unknown.is_pressure() || (unknown == Unknown::temperature() && equation != unknown))
      continue;
    sizes += Vector(rows * Vector(*matrix * values)).cwiseAbs();
  }
  return sizes;
}

}  // namespace elsa
