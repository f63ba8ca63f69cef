#include "apps/run/guarded_steps.hpp"

#include <algorithm>
#include <cmath>

#include "apps/trace/first_step.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"

namespace elsa {

GuardedSteps::GuardedSteps(const Case& c, AdaptiveOptions options, const Timeline& timeline,
                           Simulation& simulation)
    : case_(c), timeline_(timeline), simulation_(simulation), options_(std::move(options)) {
  options_.estimate = [this](const History& history, const Step& step) {
    return estimate(history, step);
  };
}

double GuardedSteps::estimate(const History& history, const Step& step) const {
  const Discretisation& d = simulation_.discretisation();
  const double before = history.now().t - history.levels[1].t;
  const double earlier = history.levels[1].t - history.levels[2].t;
  // Backward Euler's error is half the second difference, where the midpoint rule's is in the
  // third.
  const bool is_euler = history.steps < case_.method.damped_start;
  const double constant = is_euler
                              ? 1 + before / step.tau
                              : 24 * predictor_constant(step.tau / before, before / earlier) - 1;
  const State foretold = is_euler ? extrapolate(history, step.end.t) : predict(history, step.end.t);
  const State misses = physical_fields(combine(1, step.end.z, -1, foretold));
  const State fields = physical_fields(step.end.z);
  const State old_fields = physical_fields(history.now().z);
  const double rounding = rounding_level(d, simulation_.system(), step.end.z, step.tau) +
                          1e-14 * timeline_.largest_effect() * std::sqrt(area(d.mesh));
  // A field that grows from nothing looks the same at every scale, and no step would be short
  // enough. So it counts with the size that it will soon have.
  const double soon = std::min(options_.first_step, 1e-3 * (case_.time.end - case_.time.start));

  double largest = 0;
  for (int field = 0; field < std::ssize(fields); ++field) {
    const double now = field_scale(d, field, fields[field]);
    const double size =
        std::max(now, (now - field_scale(d, field, old_fields[field])) * soon / step.tau);
    const double damped = is_euler || case_.method.damp_ringing  // a stiff error does not last
                              ? step_stiffness(d, field, misses[field], step.tau) / 2
                              : 0;
    const double error = l2_norm(d, misses[field]) / std::max(constant, damped);
    const double level = rounding_in_field(d, field, step.end.z, rounding);
    const double noise = now > 100 * level ? level / 100 : level;
    if (error > 0) largest = std::max(largest, error / std::max(size, noise / options_.tolerance));
  }
  return largest;
}

/// Damping leaps over a stiff start, and then the first level lies on no parabola with the others.
bool GuardedSteps::has_rough_start() const {
  return case_.method.damp_ringing || case_.method.damped_start > 0;
}

bool GuardedSteps::begins_anew(const History& history) const {
  return history.levels.size() == 1 ||
         std::ranges::binary_search(timeline_.switches(), history.now().t);
}

/// Whether the predictor would reach back to a level before the latest beginning.
bool GuardedSteps::is_unjudged(const History& history) const {
  if (history.levels.size() < 3 || (history.steps == 2 && has_rough_start())) return true;
  const auto next = std::ranges::lower_bound(timeline_.switches(), history.levels[2].t);
  return next != timeline_.switches().end() && *next <= history.now().t;
}

double GuardedSteps::next_time(const History& history, double end) const {
  const double now = history.now().t;
  const auto next_switch = std::ranges::upper_bound(timeline_.switches(), now);
  const double stop = next_switch == timeline_.switches().end() ? end : std::min(end, *next_switch);
  const double t_next = AdaptiveSteps(options_).next_time(history, stop);

  const double straight = std::pow(options_.tolerance, 2.0 / 3);  // as (11) asks of a sine
  double tau = t_next - now;
  while (tau > options_.min_step && timeline_.bends(now, now + tau, straight)) tau *= 0.7;
  if (begins_anew(history)) {
    const bool jumps = std::ranges::binary_search(timeline_.switches(), now);
    const int count = jumps || has_rough_start() ? 4 : 3;
    tau = step_by_trial(simulation_, history, options_, std::min(tau, (stop - now) / count), count);
  }
  if (tau >= t_next - now) return t_next;
  return approach_end(now, now + std::max(tau, options_.min_step), stop);
}

Decision GuardedSteps::judge(const History& history, const Step& step, const System& system) const {
  if (step.stage.converged && is_unjudged(history)) return {Verdict::accepted, step.tau};
  Decision decision = AdaptiveSteps(options_).judge(history, step, system);
  const bool is_shortest = step.tau <= options_.min_step * (1 + 1e-3);
  if (is_shortest && decision.verdict == Verdict::rejected) {
    decision.verdict = step.stage.converged ? Verdict::forced : Verdict::failed;
  }
  // A step that was cut short by the end says nothing against the length that was wanted.
  if (decision.verdict == Verdict::accepted && step.end.t >= case_.time.end) {
    decision.next_tau = std::max(decision.next_tau, history.next_tau);
  }
  return decision;
}

}  // namespace elsa
