#include "mhd/simulation.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "mhd/monolithic.hpp"
#include "mhd/partitioned.hpp"
#include "mhd/step/automatic.hpp"
#include "mhd/step/damping.hpp"
#include "mhd/step/guarded_steps.hpp"
#include "timestep/anderson.hpp"

namespace elsa {
namespace {

std::unique_ptr<MhdSystem> make_system(const Discretisation& d, const Method& method) {
  if (method.stop_on_distance || method.nonlinear == Nonlinear::automatic)
    return std::make_unique<AutomaticSystem>(d, method);
  if (method.nonlinear == Nonlinear::newton) return std::make_unique<MonolithicSystem>(d, method);
  return std::make_unique<PartitionedSystem>(d, method);
}

Scheme make_scheme(const Method& method, const Discretisation& d, const MhdSystem& system) {
  if (method.scheme == SchemeKind::bdf2) return bdf2_step;
  if (method.scheme == SchemeKind::backward_euler) return backward_euler_step;
  Scheme midpoint = method.damp_ringing ? midpoint_without_ringing(d, system, method.regridded_at)
                                        : midpoint_step;
  if (method.scheme != SchemeKind::dln) return midpoint;
  // Where the start would ring, DLN waits until it no longer reaches back to it.
  return [midpoint, dln = dln_scheme(method.delta),
          first = method.regridded_at + (method.damp_ringing ? 2 : 1)](
             const History& history, double t_next, Iteration& iteration) {
    return (history.steps < first ? midpoint : dln)(history, t_next, iteration);
  };
}

Problem posed_by(const Method& method, Problem problem) {
  problem.balances_gravity &= method.has_safeguards;
  return problem;
}

/// Relabels a solution with a time an instant later. If B₀ jumps in between, B₀ + b does not.
void move_to(double t, Solution& solution) {
  const Discretisation& d = *solution.d;
  if (d.problem.changing_b0) {
    const Vector jump = applied_field(d, t) - applied_field(d, solution.t);
    for (const int s : {plus, minus}) solution.z[s].head(jump.size()) -= sign(s) * jump;
  }
  solution.t = t;
}

/// Whether the line through the walls' mean rates in the last two steps misses their present rate.
/// What it may miss by falls with the error of adaptive steps, so that a force converges evenly.
bool line_misses_walls(const Discretisation& d, const History& history, const Method& method) {
  if (history.levels.size() < 3) return true;
  const double allowed =
      std::min(0.005, method.step == 0 ? std::pow(method.adaptive.tolerance, 2.0 / 3) : 1);
  const auto rate = [&](double from, double to) {
    return combine(1 / (to - from), d.boundary.values(to), 1 / (from - to),
                   d.boundary.values(from));
  };
  const double t = history.now().t;
  const double tau = t - history.levels[1].t;
  const double reach = tau / (t - history.levels[2].t);
  const State mean = rate(t - tau, t);
  const State line = combine(1 + reach, mean, -reach, rate(history.levels[2].t, t - tau));
  const State exact = rate(t - tau / 500, t - tau / 1000);
  for (std::size_t k = 0; k < line.size(); ++k) {
    if ((line[k] - exact[k]).norm() > allowed * std::max(line[k].norm(), mean[k].norm()))
      return true;
  }
  return false;
}

}  // namespace

Simulation::Simulation(Problem problem, const Method& method)
    : d_(std::make_shared<Discretisation>(posed_by(method, std::move(problem)))),
      method_(completed(method)),
      iteration_options_{method_.tolerance, method.max_iterations, method.stopping_rule} {
  check_method_for_problem(method_, d_->problem);
  method_.damp_ringing &= may_ring(d_->problem, method_);
  system_ = make_system(*d_, method_);
  system_->past = &history_;
  scheme_ = make_scheme(method_, *d_, *system_);
  if (method.damped_start > 0) scheme_ = with_damped_start(method.damped_start, scheme_);
  if (method.acceleration == Acceleration::anderson)
    iteration_options_.acceleration = anderson_acceleration();
}

void Simulation::set_scheme(Scheme scheme) {
  scheme_ = std::move(scheme);
  has_own_scheme_ = true;
  steps_.reset();
}

void Simulation::start(const Field& initial, double t) {
  start(start_at(t, project(*d_, interpolate(*d_, initial, t), t)), t);
}

void Simulation::start(History history, double origin, SolvedEquation solved) {
  for (const Level& level : history.levels) {
    if (!fits(*d_, level.z)) throw std::invalid_argument("the fields are not of this mesh");
  }
  solution_ = {d_, history.levels.at(0).t, history.now().z};
  history_ = std::move(history);
  origin_ = origin;
  last_ = {};
  solved_ = {{{}, fits(*d_, solved) ? std::move(solved) : SolvedEquation()}};
  steps_.reset();
}

const Solution& Simulation::step(double end, const Observers& observers) {
  if (!(end > solution().t))
    throw std::invalid_argument("a step needs an end after the present time");
  // Ends may differ by rounding, as 0.3 and 3 * 0.1 do. And adaptive steps stop just short of a
  // jump in the data at the end. The history keeps its own time, so that the next step has the
  // jump.
  const auto has_arrived = [&] {
    const double left = end - history_.now().t;
    return left < std::min(1e-12 * std::abs(end), 1e-6 * last_.step.tau) ||
           (method_.step == 0 && !own_steps_ && left < Timeline::same_time * (end - origin_));
  };
  if (!has_arrived()) {
    const StepControl& control = steps_to(end);
    if (method_.step == 0 && method_.has_safeguards && has_flipping_divergence(*d_, history_))
      project(*d_, history_.levels);
    Iteration iteration(*system_, iteration_options_, observers);
    const bool has_parts = timeline_ && method_.step != 0 && !own_steps_ && !has_own_scheme_;
    const Scheme in_parts = [this](const History& history, double t_next, Iteration& solver) {
      return step_in_parts(timeline_.value(), scheme_, history, t_next, solver);
    };
    last_ = take_step(history_, end, has_parts ? in_parts : scheme_, control, iteration);
    renew_solution();
  }
  if (has_arrived()) move_to(end, solution_);
  return solution_;
}

const Solution& Simulation::solution() const {
  if (!solution_.d) throw std::invalid_argument("a simulation needs a start before anything else");
  return solution_;
}

void Simulation::run(History& history, double end, const StepControl& control,
                     const Observers& observers) {
  Iteration iteration(*system_, iteration_options_, observers);
  const auto return_to_own = [this](MhdSystem* system) { system->past = &history_; };
  const std::unique_ptr<MhdSystem, decltype(return_to_own)> lent(system_.get(), return_to_own);
  system_->past = &history;
  advance(history, end, scheme_, control, iteration);
}

const StepControl& Simulation::steps_to(double end) {
  if (own_steps_) return *own_steps_;
  if (steps_ && end == end_) return *steps_;
  if (method_.step != 0) {
    const auto& timed = d_->problem.timed_data;
    if (method_.has_safeguards && timed && !timed->empty() && std::isfinite(end))
      timeline_.emplace(d_->problem, origin_, end, method_.step);
    steps_ = std::make_unique<ConstantSteps>(method_.step, origin_);
  } else if (has_own_scheme_) {
    throw std::invalid_argument(
        "the error estimate of adaptive steps is the midpoint rule's, so a scheme of your own "
        "needs Method::step or set_steps");
  } else {
    const double first_step = for_interval(method_.adaptive, origin_, end).first_step;
    steps_ = std::make_unique<GuardedSteps>(
        *this, timeline_.emplace(d_->problem, origin_, end, first_step), origin_, end);
  }
  end_ = end;
  return *steps_;
}

void Simulation::keep_solved(const State& z) {
  const Implicit& equation = system_->equation();
  const State rate = combine(equation.alpha, z, -equation.alpha, equation.base);
  solved_[0] = std::exchange(
      solved_[1], {last_.step.tau, z, rate, system_->pressures(), system_->load(), equation.t});
}

/// Whether a line through the last two stages misses the data at the end of the step. A pressure
/// follows a force, but the acceleration of a wall.
Simulation::Miss Simulation::miss_of_line() const {
  bool walls_move = false;
  bool forces_change = false;
  for (const TimedData& data : d_->problem.timed_data.value_or(std::vector<TimedData>())) {
    walls_move |= timeline_ && !data.parts.empty();
    forces_change |= data.is_force;
  }
  const bool was_damped = last_.step.stage.theta == 1 && method_.scheme == SchemeKind::midpoint;
  if (walls_move &&
      (solved_[0].z.empty() || was_damped || line_misses_walls(*d_, history_, method_)))
    return Miss::of_wall;
  if (solved_[0].z.empty()) return Miss::of_force;
  const double from = solved_[0].t;
  const double to = last_.step.stage.t;
  const bool bends =
      timeline_ && (timeline_->is_rough(from, to) ||
                    (forces_change && timeline_->bends(from, last_.step.end.t, 0.001)));
  return bends ? Miss::of_force : Miss::none;
}

/// The pressure and the forces at a step's end lie on the line through the last two stages. At the
/// start, and where the data bend, one more solve at the end takes the place of the earlier one.
void Simulation::renew_solution() {
  const auto& [tau, stage, end] = last_.step;
  load_ = system_->load();
  keep_solved(stage.z);
  if (const Miss miss = miss_of_line(); miss != Miss::none) {
    solved_[0] = {};
    if (miss == Miss::of_wall && method_.scheme != SchemeKind::backward_euler &&
        method_.has_safeguards) {
      const double t = end.t - tau / 128;
      solve_at_end({t, project(*d_, extrapolate(history_, t), t)});
    } else if (stage.t < end.t && method_.has_safeguards) {
      solve_at_end({stage.t, stage.z});
    }
  }
  SolvedEquation solved = solved_at(end.t, solved_);
  solution_ = {d_, end.t, end.z, total_pressure(*d_, solved), std::move(solved)};
}

/// By backward Euler.
void Simulation::solve_at_end(const Level& from) {
  const Level& end = last_.step.end;
  const Implicit rest{.t = end.t,
                      .t_end = end.t,
                      .alpha = 1 / (end.t - from.t),
                      .base = from.z,
                      .only_corrects = true};
  const Stage at_end = Iteration(*system_, iteration_options_).solve(rest, end.z);
  if (at_end.converged) keep_solved(at_end.z);
}

/// The rates of the last two stages tell how the fields bend between the ends of the step.
Solution Simulation::solution_at(double t) const {
  const auto& [older, newer] = solved_;
  const double from = history_.levels.at(1).t;
  const double to = history_.now().t;
  State z = extrapolate(history_, t);
  const bool is_euler =
      method_.scheme == SchemeKind::backward_euler || history_.steps <= method_.damped_start;
  const bool had_parts = method_.step != 0 && timeline_ && timeline_->is_rough(from, to);
  if (!older.z.empty() && older.t < newer.t && !is_euler && !had_parts) {
    const double bend = (t - from) * (t - to) / 2 / (newer.t - older.t);
    z = combine(1, z, bend, combine(1, newer.rate, -1, older.rate));
  }
  SolvedEquation solved = solved_at(t, solved_);
  return {d_, t, z, total_pressure(*d_, solved), std::move(solved)};
}

}  // namespace elsa
