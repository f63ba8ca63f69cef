// A step poses α M (x − base) + L x + ½ J(x) x = f, in the notation of mhd/terms.hpp. With x̄ for
// the last iterate, Newton's method solves
//     (α M + L + J(x̄)) x = α M base + f + ½ J(x̄) x̄.
#include "mhd/monolithic.hpp"

#include <utility>

#include "mhd/terms/equations.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// α M + L + J
std::vector<LinearSystem::Sum> newton_matrix(const Discretisation& d, double alpha,
                                             const Pieces& linear, const Pieces& jacobian) {
  Pieces all = mass_pieces(d, alpha);
  append(all, linear);
  append(all, jacobian);
  return block_sums(d, all);
}

}  // namespace

MonolithicSystem::MonolithicSystem(const Discretisation& d, const Method& method,
                                   const Pieces* stabilisation, bool couples_weakly)
    : MhdSystem(d, method),
      terms_(all_terms(d)),
      stabilisation_(stabilisation),
      unknowns_(Vector::Zero(unknown_count(d))),
      accepted_(unknowns_),
      system_(make_system(couples_weakly)) {
  // Where the iteration itself leaves next to no error, a solve may leave a thirtieth of the
  // tolerance.
  system_.set_small_change(100 * method.tolerance);
}

LinearSystem MonolithicSystem::make_system(bool couples_weakly) const {
  Pieces jacobian = jacobian_at(d_, terms_, unknowns_);
  for (const Source* source : terms_.nonlinear) append(jacobian, places_of(d_, *source));
  if (stabilisation_ != nullptr) append(jacobian, *stabilisation_);
  Pieces linear = terms_.linear;
  append(linear, changing_field_terms(d_, d_.b0));  // only their places matter here
  std::vector<Block> shape;
  for (const auto& sum : newton_matrix(d_, 1, linear, jacobian)) shape.push_back(sum.shape());
  return {shape,
          coupled_constraints(d_),
          method_.solver,
          coupled_turns(d_),
          {},
          couples_weakly ? d_.system_size() : 0};
}

void MonolithicSystem::prepare(const Implicit& equation) {
  MhdSystem::prepare(equation);
  linear_ = linear_terms_at(d_, equation.t);
  unknowns_ = accepted_;  // a failed step leaves wild pressures
}

Vector MonolithicSystem::known() const {
  const int nodes = d_.space.size();
  const State& base = equation().base;
  Vector known = unknowns_of(d_, {known_terms(plus), known_terms(minus)});
  if (!d_.boundary.holes().empty())
    known.segment(Unknown::b(2).start(d_), nodes) +=
        alpha() * (d_.hole_mass * (base[plus] - base[minus]).tail(nodes)) / 2;
  if (d_.problem.heat)
    known.tail(nodes) =
        load()[temperature_group] + alpha() * (d_.mass * base.at(temperature_group));
  return known;
}

State MonolithicSystem::sweep(const State& lagged) {
  const Vector last = std::exchange(unknowns_, unknowns_of(d_, lagged));
  for (const Unknown p : {Unknown::p(), Unknown::r()}) {  // the pressures stay, as a first guess
    unknowns_.segment(p.start(d_), p.size(d_)) = last.segment(p.start(d_), p.size(d_));
  }
  linearise();
  // Without a pressure, nearly all of the first residual may be the weight of the fluid.
  if (last.isZero(0)) solve(method_.linear_reduction / 10);
  // A rough solve would spoil the quadratic convergence, and a Newton step is dear.
  return solve(method_.linear_reduction / 10);
}

void MonolithicSystem::linearise() {
  auto [jacobian, value, offset] = elsa::linearise(d_, terms_, unknowns_, equation().t);
  const Vector right_side = known() + offset;
  if (stabilisation_ != nullptr) append(jacobian, *stabilisation_);
  system_.set_sums(newton_matrix(d_, alpha(), linear_, jacobian), right_side,
                   unknowns_of(d_, boundary_values()));
}

State MonolithicSystem::solve(double reduction) {
  system_.solve(unknowns_, reduction);
  return elsasser_fields(d_, unknowns_);
}

void MonolithicSystem::finish(State& z, double reduction) {
  accepted_ = unknowns_;
  if (final_reduction(reduction) >= 1) return;
  // Newton's last change is the error of the iterate before. One more step squares it.
  sweep(z);
  z = solve(final_reduction(reduction));
}

State MonolithicSystem::pressures() const { return elsasser_pressures(d_, unknowns_); }

}  // namespace elsa
