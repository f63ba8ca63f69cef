// A step poses α M (x − base) + L x + ½ J(x) x = f, in the notation of mhd/terms.hpp. With x̄ for
// the last iterate, Newton's method solves
//     (α M + L + J(x̄)) x = α M base + f + ½ J(x̄) x̄.
#include "mhd/monolithic.hpp"

#include <utility>

#include "mhd/terms/coupled.hpp"
#include "mhd/terms/equations.hpp"

namespace elsa {
namespace {

/// α M + L + J
std::vector<LinearSystem::Sum> newton_matrix(const Discretisation& d, double alpha,
                                             const Pieces& linear, const Pieces& jacobian) {
  Pieces all = internal::mass_pieces(d, alpha);
  all.insert(all.end(), linear.begin(), linear.end());
  all.insert(all.end(), jacobian.begin(), jacobian.end());
  return internal::block_sums(d, all);
}

/// Takes [u, b] to [u + b, u − b].
SparseMatrix sum_and_difference(Eigen::Index size) {
  const auto half = static_cast<int>(size / 2);
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < half; ++i) {
    entries.insert(entries.end(),
                   {{i, i, 1}, {i, half + i, 1}, {half + i, i, 1}, {half + i, half + i, -1}});
  }
  SparseMatrix matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace

struct MonolithicSystem::ElsasserCopy {
  ElsasserCopy(const LinearSystem& original, const Vector& x)
      : system(in_elsasser_variables(original)), solution(sum_and_difference(x.size()) * x) {}

  static LinearSystem in_elsasser_variables(const LinearSystem& original) {
    const SparseMatrix change = sum_and_difference(original.matrix().rows());
    return original.in_other_unknowns(change, change / 2);
  }

  LinearSystem system;
  Vector solution;
};

MonolithicSystem::MonolithicSystem(const Discretisation& d, const SystemOptions& options)
    : MhdSystem(d, options),
      terms_(std::make_shared<Terms>(internal::all_terms(d))),
      unknowns_(Vector::Zero(unknown_count(d))),
      system_(make_system()) {
  // Where the iteration itself leaves next to no error, a solve may leave a thirtieth of the
  // tolerance.
  system_.set_small_change(100 * options.tolerance);
}

LinearSystem MonolithicSystem::make_system() const {
  const Pieces jacobian = jacobian_at(d_, *terms_, unknowns_);
  std::vector<Block> shape;
  for (const auto& sum : newton_matrix(d_, 1, terms_->linear, jacobian))
    shape.push_back(sum.shape());
  return {shape, internal::coupled_constraints(d_), options_.solver, internal::coupled_turns(d_)};
}

void MonolithicSystem::prepare(const Implicit& equation) {
  MhdSystem::prepare(equation);
  known_ = unknowns_of(d_, {known_terms(plus), known_terms(minus)});
  if (!d_.problem.heat) return;
  known_.tail(d_.space.size()) =
      load()[temperature_group] + alpha() * (d_.mass * equation.base.at(temperature_group));
}

State MonolithicSystem::sweep(const State& lagged) {
  const Vector last = std::exchange(unknowns_, unknowns_of(d_, lagged));
  for (const Unknown p : {Unknown::p(), Unknown::r()}) {  // the pressures stay, as a first guess
    unknowns_.segment(p.start(d_), p.size(d_)) = last.segment(p.start(d_), p.size(d_));
  }
  linearise();
  // A rough solve would spoil the quadratic convergence, and a Newton step is dear.
  return solve(options_.linear_reduction / 10);
}

void MonolithicSystem::linearise() {
  const Pieces jacobian = jacobian_at(d_, *terms_, unknowns_);
  const Vector right_side = known_ + apply_pieces(d_, jacobian, unknowns_) / 2;
  system_.set_sums(newton_matrix(d_, alpha(), terms_->linear, jacobian), right_side,
                   unknowns_of(d_, boundary_values()));
}

State MonolithicSystem::solve(double reduction) {
  system_.solve(unknowns_, reduction);
  if (copy_) *copy_ = {system_, unknowns_};
  return elsasser_fields(d_, unknowns_);
}

void MonolithicSystem::finish(State& z, double reduction) {
  if (final_reduction(reduction) >= 1) return;
  // Newton's last change is the error of the iterate before. One more step squares it.
  sweep(z);
  z = solve(final_reduction(reduction));
}

State MonolithicSystem::pressures() const { return elsasser_pressures(d_, unknowns_); }

std::vector<SolvedSystem> MonolithicSystem::solved() const {
  if (d_.problem.has_magnetic_walls() || d_.problem.heat) return {{&system_, &unknowns_}};
  if (!copy_) copy_ = std::make_shared<ElsasserCopy>(system_, unknowns_);
  return {{&copy_->system, &copy_->solution}};
}

}  // namespace elsa
