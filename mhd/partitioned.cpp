#include "mhd/partitioned.hpp"

#include "fem/machine/threads.hpp"
#include "mhd/terms/split_terms.hpp"

namespace elsa {

State PartitionedSystem::sweep(const State& lagged) {
  State z(2);
  run_both([&](int s) {  // for s = plus and s = minus, on a thread each
    z[s] = solve_field(s, lagged);
  });
  return z;
}

Vector PartitionedSystem::solve_field(int s, const State& lagged) {
  const Vector& w = lagged[opposite(s)];
  const double nu_minus = d_.problem.physics.nu_minus();

  // (2/τ)(z, v) + c(w ∓ B₀; z, v) + ν⁺(∇z, ∇v) − (p, div v) = (2/τ)(zₙ, v) + (f±, v) − ν⁻(∇w, ∇v)
  //                                              (div z, q) = 0
  const SparseMatrix momentum = momentum_matrix(s, w);
  std::vector<Block> blocks = saddle_point_blocks(d_, momentum);
  Vector right_side = known_terms(s) - nu_minus * apply_to_components(d_.stiffness, w);
  if (added_) added_->add_to(s, w, blocks, right_side);  // terms that the paper does not have
  systems_[s].set(blocks, with_zero_pressure(d_, right_side),
                  with_zero_pressure(d_, boundary_values()[s]));

  Vector& x = unknowns_[s];
  x.head(d_.field_size()) = lagged[s];  // with the last pressure, the linear solver's first guess
  systems_[s].solve(x, method_.linear_reduction);
  return x.head(d_.field_size());
}

void PartitionedSystem::finish(State& z, double reduction) {
  if (final_reduction(reduction) >= 1) return;
  run_both([&](int s) {
    systems_[s].solve(unknowns_[s], final_reduction(reduction));
    z[s] = unknowns_[s].head(d_.field_size());
  });
}

PartitionedSystem::PartitionedSystem(const Discretisation& d, const Method& method,
                                     const Pieces* stabilisation)
    : MhdSystem(d, method), unknowns_(2, Vector::Zero(d.system_size())) {
  std::vector<Block> shape = saddle_point_blocks(d, d.mass);
  if (!d.added->empty() || stabilisation != nullptr) {
    added_ = std::make_shared<SplitTerms>(d, stabilisation);
    added_->add_blocks(plus, shape);
  }
  const std::vector constant{&d.gradient[0], &d.gradient[1], &d.divergence[0], &d.divergence[1]};
  systems_.reserve(2);
  systems_.emplace_back(shape, d.boundary.constraints(), method.solver, d.turns, constant);
  systems_.push_back(systems_[plus].twin());
}

State PartitionedSystem::pressures() const {
  const int count = d_.pressure_space.size();
  return {unknowns_[plus].tail(count), unknowns_[minus].tail(count)};
}

std::vector<SolvedSystem> PartitionedSystem::solved() const {
  return {{&systems_[plus], &unknowns_[plus]}, {&systems_[minus], &unknowns_[minus]}};
}

}  // namespace elsa
