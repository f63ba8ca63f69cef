// A step poses α M (x − base) + L x + ½ J(x) x = f, in the notation of mhd/terms.hpp. With x̄ for
// the last iterate, Newton's method solves
//     (α M + L + J(x̄)) x = α M base + f + ½ J(x̄) x̄.
#include "mhd/monolithic.hpp"

#include "mhd/internal/block_sums.hpp"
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
      system_(make_system()) {}

LinearSystem MonolithicSystem::make_system() const {
  Constraints both(unknown_count(d_));
  for (const int field : {0, 1})
    both.embed(d_.boundary.constraints_of(field), field * d_.system_size());
  Turns turns = d_.turns;
  turns.insert(turns.end(), d_.turns.begin(), d_.turns.end());
  const Pieces jacobian = jacobian_at(d_, *terms_, unknowns_);
  std::vector<Block> shape;
  for (const auto& sum : newton_matrix(d_, 1, terms_->linear, jacobian))
    shape.push_back(sum.shape());
  return {shape, both, options_.solver, turns};
}

State MonolithicSystem::sweep(const State& lagged) {
  const Vector fields = unknowns_of(d_, lagged);
  for (const int start : {0, d_.system_size()}) {  // the pressures stay, as a first guess
    unknowns_.segment(start, d_.field_size()) = fields.segment(start, d_.field_size());
  }
  linearise();
  // A rough solve would spoil the quadratic convergence, and a Newton step is dear.
  return solve(options_.linear_reduction / 10);
}

void MonolithicSystem::linearise() {
  const Pieces jacobian = jacobian_at(d_, *terms_, unknowns_);
  const Vector right_side = unknowns_of(d_, {known_terms(plus), known_terms(minus)}) +
                            apply_pieces(d_, jacobian, unknowns_) / 2;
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

State MonolithicSystem::pressures() const {
  const int count = d_.pressure_space.size();
  const auto p = unknowns_.segment(Unknown::p().start(d_), count);
  const auto r = unknowns_.segment(Unknown::r().start(d_), count);
  return {p + r, p - r};
}

std::vector<SolvedSystem> MonolithicSystem::solved() const {
  if (d_.problem.has_magnetic_walls()) return {{&system_, &unknowns_}};
  if (!copy_) copy_ = std::make_shared<ElsasserCopy>(system_, unknowns_);
  return {{&copy_->system, &copy_->solution}};
}

}  // namespace elsa
