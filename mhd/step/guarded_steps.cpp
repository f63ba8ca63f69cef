#include "mhd/step/guarded_steps.hpp"

#include <algorithm>
#include <cmath>

#include "fem/norms.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

struct LastEstimate final : Observer {
  LastEstimate(const AdaptiveSteps& steps, const System& system) : steps(steps), system(system) {}

  void on_decision(const History& history, const Step& step,
                   const Decision& /*decision*/) override {
    if (history.levels.size() == 3 && step.stage.converged)
      error = steps.estimate(history, step, system);
  }

  const AdaptiveSteps& steps;
  const System& system;
  double error = 0;
};

double trial_error(Simulation& simulation, History history, const AdaptiveSteps& steps, double tau,
                   int count) {
  const double start = history.now().t;
  LastEstimate last(steps, simulation.system());
  try {
    simulation.run(history, start + count * tau, ConstantSteps(tau, start), {&last});
  } catch (const StepFailure&) {
    return HUGE_VAL;
  }
  return last.error;
}

/// From its values after the step and before. T's mean counts by how far it moves in the steps that
/// were taken, and not by its zero.
double size_of_whole(const Discretisation& d, int field, const std::array<Vector, 2>& values,
                     double soon, double taken) {
  const double now = field_scale(d, field, values[0]);
  const double size = std::max(now, (now - field_scale(d, field, values[1])) * soon);
  if (field != temperature_group) return size;
  const double rise = std::abs(mean(d.mesh, d.space, values[0] - values[1]));
  return std::max(size, rise * std::sqrt(area(d.mesh)) * std::max(soon, taken));
}

/// The amplitude a of a wave that moves by a ωτ in a step, and has the error a (ωτ)³/12. `moves`
/// are those of this step and the one before. What diffusion may have shrunk by exp(−decay) since
/// the start counts nearly as it was then, unless it grows, but not as more than `at_most`.
double size_of_what_moves(const Discretisation& d, const std::array<Vector, 2>& moves, double error,
                          double soon, double decay, double at_most) {
  const double move = std::max(l2_norm(d, moves[0]), l2_norm(d, moves[1]));
  const bool grows = moves[0].dot(moves[1]) > moves[1].squaredNorm();
  const double now = move * std::max(std::sqrt(move / (12 * error)), soon);
  return grows ? now : std::clamp(at_most, now, now * std::exp(std::clamp(decay - 3, 0.0, 100.0)));
}

/// The share of an error that is not rounding. A small wave's error may lie under the rounding
/// `level` of its field, while the wave still bends visibly, by a (ωτ)², which explains that error.
double real_share(const Discretisation& d, const std::array<Vector, 2>& moves, double error,
                  double level, bool is_sudden) {
  const double bend = l2_norm(d, moves[0] - moves[1]);
  const double move = std::max(l2_norm(d, moves[0]), bend);
  const double explained = bend > level && !is_sudden ? (bend - level) * bend / (12 * move) : 0;
  return std::clamp(std::max(error - level, explained) / error, 0.0, 1.0);
}

/// A source that jumps within a step acts all through it as it does at the middle, and no
/// difference of the fields shows that until the next step.
double error_of_jumps(const Discretisation& d, int field, const State& before, const Step& step) {
  if (step.stage.theta != 0.5) return 0;
  double sum = 0;
  std::vector<double> slopes;
  for (const Source& source : d.problem.sources) {
    if (!source.may_jump || source.test.at(0).field / 3 != field) continue;
    const std::array x{unknowns_of(d, before), unknowns_of(d, step.stage.z),
                       unknowns_of(d, step.end.z)};
    sum += integrate(d.mesh, [&](int cell, const QuadraturePoint& q) {
      const auto f = [&](int k) {
        return source_at(d, source, x[k], step.stage.t, cell, q, slopes);
      };
      return std::abs(f(0) - 2 * f(1) + f(2));
    });
  }
  return step.tau / 2 * sum / std::sqrt(area(d.mesh));
}

/// Whether a nonlinear source, such as −√T, tosses its field about zero from step to step.
bool chatters(const Discretisation& d, const State& before, const State& after) {
  const State fields = physical_fields(after);
  const State moves = physical_fields(combine(1, after, -1, before));
  return std::ranges::any_of(d.problem.sources, [&](const Source& source) {
    const int field = source.test.at(0).field / 3;
    return !source.is_linear && fields[field].norm() < 3 * moves[field].norm();
  });
}

}  // namespace

double step_by_trial(Simulation& simulation, const History& history, const AdaptiveSteps& steps,
                     double tau, int count) {
  const AdaptiveOptions& options = steps.options();
  while (tau > options.min_step) {
    const double error = trial_error(simulation, history, steps, tau, count);
    if (error < options.tolerance) return tau;
    tau *= std::clamp(0.8 * std::cbrt(options.tolerance / error), 0.05, 0.8);
  }
  return options.min_step;
}

AdaptiveOptions for_interval(AdaptiveOptions options, double start, double end) {
  if (!std::isfinite(end)) throw std::invalid_argument("adaptive steps need a finite end");
  double& first = options.first_step;
  if (first == 0) first = std::min((end - start) / 100, options.max_step);
  if (options.min_step == 0)
    options.min_step =
        std::max(1e-6 * std::min(first, end - start), std::min(first, 1e-12 * std::abs(end)));
  return options;
}

GuardedSteps::GuardedSteps(Simulation& simulation, const Timeline& timeline, double start,
                           double end)
    : AdaptiveSteps(for_interval(simulation.method().adaptive, start, end)),
      simulation_(simulation),
      method_(simulation.method()),
      start_(start),
      end_(end),
      timeline_(timeline) {
  check_method_for_adaptive_steps(method_);
}

/// Only a shortest step that was chosen by the user may miss the tolerance.
void GuardedSteps::allow_missed_tolerance() const {
  if (method_.adaptive.min_step > 0) return;
  throw std::runtime_error(
      "even the shortest step, which grows with the time to the end, misses the tolerance. Step "
      "toward a nearer end, or set Method::adaptive.min_step");
}

double GuardedSteps::estimate(const History& history, const Step& step,
                              const System& /*system*/) const {
  const Discretisation& d = simulation_.discretisation();
  const double before = history.now().t - history.levels[1].t;
  const double earlier = history.levels[1].t - history.levels[2].t;
  // Backward Euler's error is half the second difference, where the midpoint rule's is in the
  // third.
  const bool is_euler = history.steps < method_.damped_start;
  const double constant = is_euler
                              ? 1 + before / step.tau
                              : 24 * predictor_constant(step.tau / before, before / earlier) - 1;
  const State foretold = is_euler ? extrapolate(history, step.end.t) : predict(history, step.end.t);
  const State misses = physical_fields(combine(1, step.end.z, -1, foretold));
  const State fields = physical_fields(step.end.z);
  const State old_fields = physical_fields(history.now().z);
  const State older_fields = physical_fields(history.levels[1].z);
  const double rounding = rounding_level(d, simulation_.system(), step.end.z, step.tau);
  const double effect = timeline_.largest_effect() * std::sqrt(area(d.mesh));  // of the data
  // What grows from nothing looks the same at every scale, and no step would be short enough. So it
  // counts with the size that it will have after these steps.
  const double soon =
      std::min(options().first_step, method_.foresight * (end_ - start_)) / step.tau;

  // What decays after a jump of the data was no larger than that jump's effect.
  const double at_most =
      timeline_.jumps(start_ + step.tau / 2, history.now().t) ? effect : HUGE_VAL;

  double largest = 0;
  for (int field = 0; field < std::ssize(fields); ++field) {
    const double stiffness = step_stiffness(d, field, misses[field], step.tau);
    const double damped = is_euler || method_.damp_ringing ? stiffness / 2 : 0;  // it does not last
    const double error = std::max(l2_norm(d, misses[field]) / std::max(constant, damped),
                                  error_of_jumps(d, field, history.now().z, step));
    if (error == 0) continue;
    const double now = field_scale(d, field, fields[field]);
    const double taken = (step.end.t - start_) / step.tau;
    const double whole = size_of_whole(d, field, {fields[field], old_fields[field]}, soon, taken);
    const double level = rounding_in_field(d, field, step.end.z, rounding) + 1e-14 * effect;
    const std::array<Vector, 2> moves{
        fields[field] - old_fields[field],
        (old_fields[field] - older_fields[field]) * step.tau / before};
    const double moving = size_of_what_moves(d, moves, error, soon, stiffness * taken, at_most);
    const double size = std::min(whole, std::max(moving, level / options().tolerance));
    const double noise = now > 100 * level ? level / 100 : level;
    const double share = error / std::max(size, noise / options().tolerance);
    // The errors add up until diffusion has removed them. Their sum is held to 2 tolerance^⅔.
    const double steps = std::min({(end_ - start_) / step.tau, 3 / stiffness,
                                   10.0 * static_cast<double>(history.steps + 10)});
    const bool is_sudden = step.tau < 1e-5 * (end_ - start_);  // a pulse's tail does not last
    const double sum = is_euler ? 0 : share * steps * real_share(d, moves, error, level, is_sudden);
    largest = std::max({largest, share, std::pow(sum / 2, 1.5)});
  }
  return largest;
}

/// Damping leaps over a stiff start, and then the first level lies on no parabola with the others.
bool GuardedSteps::has_rough_start() const {
  return method_.damp_ringing || method_.damped_start > 0;
}

/// Whether the predictor would reach back to a level before the latest beginning.
bool GuardedSteps::is_unjudged(const History& history) const {
  if (history.levels.size() < 3 || (history.steps == 2 && has_rough_start())) return true;
  if (method_.regridded_at > 0 && history.steps < method_.regridded_at + 3) return true;
  return timeline_.jumps(history.levels[2].t, history.now().t);
}

/// One that is at a jump of the data has been reached with that.
double GuardedSteps::next_landing(double t) const {
  const auto count = static_cast<double>(method_.landings);
  const double part = std::floor(count * (t - start_) / (end_ - start_) + 1e-6) + 1;
  return part >= count ? end_ : start_ + (end_ - start_) * part / count;
}

double GuardedSteps::next_time(const History& history, double end) const {
  const double now = history.now().t;
  const double stop = std::min({end, timeline_.next_switch(now), next_landing(now)});
  const double t_next = AdaptiveSteps::next_time(history, stop);

  const double straight = std::pow(options().tolerance, 2.0 / 3);  // as (11) asks of a sine
  double tau = t_next - now;
  while (tau > options().min_step && timeline_.bends(now, now + tau, straight)) tau *= 0.7;
  const bool jumps = timeline_.jumps(now, now);
  if (jumps || history.levels.size() == 1) {
    const int count = jumps || has_rough_start() ? 4 : 3;
    const double longest = std::min(tau, (stop - now) / count);
    tau = step_by_trial(simulation_, history, *this, longest, count);
    if (tau < longest && tau <= options().min_step) allow_missed_tolerance();
  }
  if (tau >= t_next - now) return t_next;
  return approach_end(now, now + std::max(tau, options().min_step), stop);
}

Decision GuardedSteps::judge(const History& history, const Step& step, const System& system) const {
  if (step.stage.converged && is_unjudged(history)) return {Verdict::accepted, step.tau};
  Decision decision = AdaptiveSteps::judge(history, step, system);
  const bool is_shortest = step.tau <= options().min_step * (1 + 1e-3);
  if (is_shortest && decision.verdict == Verdict::rejected) {
    decision.verdict = step.stage.converged ? Verdict::forced : Verdict::failed;
  }
  if (decision.verdict == Verdict::forced) allow_missed_tolerance();
  if (history.steps > 5000 && end_ - step.end.t > 1e5 * step.tau &&
      chatters(simulation_.discretisation(), history.now().z, step.end.z))
    throw std::runtime_error(
        "the adaptive steps chatter, and would never reach the end. Give time.step");
  // A step that was cut short to land says nothing against the length that was wanted.
  if (decision.verdict == Verdict::accepted && step.end.t >= next_landing(history.now().t)) {
    decision.next_tau = std::max(decision.next_tau, history.next_tau);
  }
  return decision;
}

}  // namespace elsa
