#include "mhd/step/automatic.hpp"

#include <stdexcept>
#include <utility>

#include "mhd/monolithic.hpp"
#include "mhd/partitioned.hpp"
#include "mhd/terms/physics.hpp"
#include "mhd/terms/split_terms.hpp"

namespace elsa {
namespace {

constexpr double strong_lag = 0.5;
constexpr double sweeps_worth_newton = 25;  // its three or four steps cost about half as much
constexpr int most_newton_steps = 12;       // when it converges, it takes far fewer

}  // namespace

AutomaticSystem::AutomaticSystem(const Discretisation& d, const Method& method)
    : MhdSystem(d, method), lag_(d), trapped_(d), distance_(d, 0, method.tolerance) {}

void AutomaticSystem::use(Nonlinear solver, Reason reason, const Implicit& equation) {
  const bool is_newton = solver == Nonlinear::newton;
  if (is_newton && !newton_)
    newton_ = std::make_unique<MonolithicSystem>(d_, method_, &stabilisation_,
                                                 alfven_coupling(d_, equation) < 3);
  if (!is_newton && !partitioned_)
    partitioned_ = std::make_unique<PartitionedSystem>(
        d_, method_, stabilisation_.empty() ? nullptr : &stabilisation_);
  in_use_ = is_newton ? newton_.get() : partitioned_.get();
  reason_ = reason;
  distance_ = DistanceToLimit(d_, is_newton ? 0 : chi_, method_.tolerance);
  in_use_->past = past;
  in_use_->prepare(equation);
  take_step_data(*in_use_);
  if (trapped_.exists()) hold_flux(trapped_.begin(this->equation(), load_));
}

/// It counts as a load, so that its work is in the energy balance.
void AutomaticSystem::hold_flux(const State& push) {
  in_use_->push(push);
  load_ = combine(1, load_, 1, push);
}

/// An ideal flow in a closed domain goes without, so that it conserves to round-off.
void AutomaticSystem::renew_stabilisation(const State& z) {
  const bool conserves = d_.problem.physics.nu_plus() == 0 && !d_.boundary.is_open();
  if (!method_.has_safeguards || conserves) return;
  const std::size_t before = std::exchange(stabilisation_, stabilisation(d_, z)).size();
  if (stabilisation_.size() != before) partitioned_.reset();  // its matrix has other blocks
}

void AutomaticSystem::prepare(const Implicit& equation) {
  renew_stabilisation(equation.base);
  chi_ = lag_.strength(equation.alpha);
  fallback_.clear();
  if (method_.nonlinear != Nonlinear::automatic) {
    use(method_.nonlinear, Reason::asked_for, equation);
  } else if (!can_be_split(d_)) {
    use(Nonlinear::newton, Reason::added_term, equation);
  } else if (chi_ < strong_lag) {
    use(Nonlinear::partitioned, Reason::weak_lag, equation);
  } else if (method_.newton_fits) {
    use(Nonlinear::newton, Reason::strong_lag, equation);
  } else {
    use(Nonlinear::partitioned, Reason::no_room, equation);
  }
}

bool AutomaticSystem::crawls() const {
  const double spare = method_.max_iterations - distance_.sweeps() - 4;  // of those allowed
  return distance_.sweeps() >= 5 &&
         distance_.sweeps_to_go() > std::clamp(spare, 0.0, sweeps_worth_newton);
}

State AutomaticSystem::sweep(const State& lagged) {
  try {
    State z = sweep_by_choice(lagged);
    if (trapped_.exists()) hold_flux(trapped_.correct(z));
    return z;
  } catch (const NoValue&) {  // unless it has none before the step either, a shorter one may do
    if (method_.step != 0) throw;
    value_of_sources(d_, *d_.added, unknowns_of(d_, equation().base), equation().t - 1 / alpha());
    return combine(NAN, lagged, 0, lagged);
  }
}

void AutomaticSystem::finish(State& z, double reduction) {
  in_use_->finish(z, reduction);
  if (trapped_.exists()) hold_flux(trapped_.correct(z));
  if (stabilisation_.empty()) return;
  // As a load, it is in the energy balance and in the forces on walls.
  const Vector push = apply_pieces(d_, stabilisation_, unknowns_of(d_, z));
  load_ = combine(1, load_, -1, elsasser_fields(d_, push));
}

/// Strong convection slows the one solver, and a poor guess can defeat the other. χ shows neither.
State AutomaticSystem::sweep_by_choice(const State& lagged) {
  if (fallback_.empty()) fallback_ = lagged;
  if (reason_ == Reason::weak_lag && method_.newton_fits && crawls()) {
    const State guess = std::exchange(fallback_, lagged);
    const bool has_gained = std::isfinite(distance_.sweeps_to_go());
    use(Nonlinear::newton, Reason::slow_iteration, equation());
    return newton_or_fallback(has_gained ? lagged : guess);
  }
  const bool chose_newton = reason_ == Reason::strong_lag || reason_ == Reason::slow_iteration;
  return chose_newton ? newton_or_fallback(lagged) : in_use_->sweep(lagged);
}

State AutomaticSystem::newton_or_fallback(const State& lagged) {
  try {
    if (distance_.sweeps() < most_newton_steps) return newton_->sweep(lagged);
  } catch (const std::runtime_error&) {  // far from the limit, its matrix may be singular
    if (distance_.sweeps() == 0 && reason_ == Reason::strong_lag) throw;
  }
  use(Nonlinear::partitioned, Reason::newton_failed, equation());
  return in_use_->sweep(fallback_);
}

std::vector<double> AutomaticSystem::changes(const State& z, const State& lagged) {
  if (distance_.sweeps() == 0) rounding_ = rounding_level(d_, *this, z, 2 / alpha());
  const bool can_go_far = method_.has_safeguards && method_.nonlinear != Nonlinear::partitioned;
  return distance_.after_sweep(z, lagged, can_go_far ? equation().base : State(), rounding_);
}

State AutomaticSystem::pressures() const {
  return in_use_ != nullptr ? in_use_->pressures() : State();
}

std::vector<SolvedSystem> AutomaticSystem::solved() const {
  return in_use_ != nullptr ? in_use_->solved() : std::vector<SolvedSystem>();
}

SolverCounts AutomaticSystem::counts() const {
  SolverCounts sum;
  if (partitioned_) sum += partitioned_->counts();
  if (newton_) sum += newton_->counts();
  return sum;
}

}  // namespace elsa
