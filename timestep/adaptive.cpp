#include "timestep/adaptive.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace elsa {
namespace {

constexpr double most_growth = 1.5;
constexpr double most_shrinkage = 0.2;
constexpr double shrinkage_after_failure = 0.25;  // of the iteration, which gives no estimate

/// τₙ₋ₖ, for k = 1 or 2.
double past_step(const History& history, int k) {
  return history.levels[k - 1].t - history.levels[k].t;
}

/// dₙ₋ₖ₊₁ = (zₙ₋ₖ₊₁ − zₙ₋ₖ) / τₙ₋ₖ
State past_slope(const History& history, int k) {
  const double tau = past_step(history, k);
  return combine(1 / tau, history.levels[k - 1].z, -1 / tau, history.levels[k].z);
}

}  // namespace

State predict(const History& history, double t_next) {
  const double tau = t_next - history.now().t;
  const double tau1 = past_step(history, 1);
  const double tau2 = past_step(history, 2);
  const State bracket =
      combine(tau + 2 * tau1 + tau2, past_slope(history, 1), -(tau + tau1), past_slope(history, 2));
  return combine(1, history.now().z, tau / (tau1 + tau2), bracket);
}

double predictor_constant(double rho, double rho_before) {
  const double first = 3 / rho * (1 + 1 / (2 * rho_before)) * (1 + 1 / (2 * rho));
  const double second = 3 / (2 * rho) * (1 + 1 / rho + 1 / (2 * rho * rho_before));
  return (2 + first + second) / 12;
}

double estimate_error(const History& history, const Step& step, const System& system) {
  const double r = predictor_constant(step.tau / past_step(history, 1),
                                      past_step(history, 1) / past_step(history, 2));
  const State predicted = predict(history, step.end.t);
  return std::ranges::max(relative_distances(system, step.end.z, predicted)) / std::abs(24 * r - 1);
}

AdaptiveSteps::AdaptiveSteps(const AdaptiveOptions& options) : options_(options) {
  if (!(options.tolerance > 0 && options.safety > 0 && options.safety < 1)) {
    throw std::invalid_argument("adaptive steps need a positive tolerance and 0 < safety < 1");
  }
  if (!(options.min_step > 0 && options.min_step <= options.max_step)) {
    throw std::invalid_argument("adaptive steps need 0 < min_step <= max_step");
  }
}

double AdaptiveSteps::limited(double tau) const {
  return std::clamp(tau, options_.min_step, options_.max_step);
}

double AdaptiveSteps::proposed(const History& history) const {
  return limited(history.next_tau > 0 ? history.next_tau : options_.first_step);
}

double AdaptiveSteps::next_time(const History& history, double end) const {
  const double now = history.now().t;
  const double rest = end - now;
  if (rest < 2 * options_.min_step && rest <= options_.max_step) return end;
  return approach_end(now, now + proposed(history), end);
}

Decision AdaptiveSteps::judge(const History& history, const Step& step,
                              const System& system) const {
  const double tau = std::min(step.tau, proposed(history));  // they differ near the end
  const bool shortest = tau <= options_.min_step || proposed(history) <= options_.min_step;
  if (!step.stage.converged) {
    return {shortest ? Verdict::failed : Verdict::rejected, limited(shrinkage_after_failure * tau)};
  }
  if (history.levels.size() < 3) return {Verdict::accepted, proposed(history)};

  const double error = estimate(history, step, system);
  const double ideal = error > 0 ? options_.safety * std::cbrt(options_.tolerance / error) : 2;
  const double next_tau = limited(tau * std::clamp(ideal, most_shrinkage, most_growth));  // (12)
  if (error < options_.tolerance) return {Verdict::accepted, next_tau, error};
  return {shortest ? Verdict::forced : Verdict::rejected, next_tau, error};
}

}  // namespace elsa
