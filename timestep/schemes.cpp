#include "timestep/schemes.hpp"

#include <cmath>
#include <stdexcept>

namespace elsa {

Step midpoint_step(const History& history, double t_next, Iteration& iteration) {
  const Level& now = history.now();
  const double tau = t_next - now.t;
  const Implicit half_step{
      .t = now.t + tau / 2, .t_end = t_next, .theta = 0.5, .alpha = 2 / tau, .base = now.z};
  const State guess = extrapolate(history, half_step.t);  // (4)
  const Stage half = iteration.solve(half_step, guess);   // (5) and (6)
  const State z_next = combine(2, half.z, -1, now.z);     // (7)
  return {tau, half, {t_next, z_next}};
}

State extrapolate(const History& history, double t) {
  const Level& now = history.now();
  if (history.levels.size() == 1) return now.z;
  const Level& before = history.levels[1];
  const double reach = (t - now.t) / (now.t - before.t);
  return combine(1 + reach, now.z, -reach, before.z);
}

Step backward_euler_step(const History& history, double t_next, Iteration& iteration) {
  const Level& now = history.now();
  const double tau = t_next - now.t;
  const Implicit equation{.t = t_next, .t_end = t_next, .alpha = 1 / tau, .base = now.z};
  const Stage stage = iteration.solve(equation, extrapolate(history, t_next));
  return {tau, stage, {t_next, stage.z}};
}

Step bdf2_step(const History& history, double t_next, Iteration& iteration) {
  if (history.levels.size() == 1) return midpoint_step(history, t_next, iteration);
  const Level& now = history.now();
  const Level& before = history.levels[1];
  const double tau = t_next - now.t;
  if (std::abs(now.t - before.t - tau) > step_slack(now.t, tau) * tau) {
    throw std::invalid_argument("BDF2-AB2 needs equal steps");
  }
  // (3z − 4zₙ + zₙ₋₁) / 2τ = α (z − base)
  const State base = combine(4.0 / 3, now.z, -1.0 / 3, before.z);
  const Implicit equation{.t = t_next, .t_end = t_next, .alpha = 1.5 / tau, .base = base};
  const Stage stage = iteration.sweep_once(equation, extrapolate(history, t_next));
  return {tau, stage, {t_next, stage.z}};
}

Scheme with_damped_start(long steps, Scheme scheme) {
  return [steps, scheme = std::move(scheme)](const History& history, double t_next,
                                             Iteration& iteration) {
    if (history.steps < steps) return backward_euler_step(history, t_next, iteration);
    return scheme(history, t_next, iteration);
  };
}

}  // namespace elsa
