#include "timestep/dln.hpp"

#include <cmath>
#include <stdexcept>

namespace elsa {
namespace {

/// As the midpoint rule does, it solves for z = Σ βᵢzᵢ and then extrapolates.
Step dln_step(double delta, const History& history, double t_next, Iteration& iteration) {
  const Level& now = history.now();
  const Level& before = history.levels[1];
  const double tau = t_next - now.t;
  const auto [alpha, beta, mean_step, gamma] = DlnCoefficients(delta, tau, now.t - before.t);

  const double share = beta[1] - alpha[1] * beta[2] / alpha[2];
  const Implicit equation{.t = now.t + beta[2] * tau - beta[0] * (now.t - before.t),
                          .t_end = t_next,
                          .theta = beta[2],
                          .alpha = alpha[2] / (mean_step * beta[2]),
                          .base = combine(share, now.z, 1 - share, before.z),
                          .rest = combine(beta[1], now.z, beta[0], before.z)};
  const Stage stage = iteration.solve(equation, extrapolate(history, equation.t));
  return {tau, stage, {t_next, combine(1 / beta[2], stage.z, -1 / beta[2], equation.rest)}};
}

}  // namespace

DlnCoefficients::DlnCoefficients(double delta, double step, double step_before) {
  const double epsilon = (step - step_before) / (step + step_before);
  const double q = (1 - delta * delta) / std::pow(1 + epsilon * delta, 2);
  const double lead = epsilon * epsilon * delta * q + delta;
  alpha = {(delta - 1) / 2, -delta, (1 + delta) / 2};
  beta = {(1 + q - lead) / 4, (1 - q) / 2, (1 + q + lead) / 4};
  mean_step = alpha[2] * step - alpha[0] * step_before;
  const double middle = -std::sqrt(delta * q / 2);
  gamma = {-(1 + epsilon) * middle / 2, middle, -(1 - epsilon) * middle / 2};
}

Scheme dln_scheme(double delta) {
  if (!(delta > 0 && delta <= 1)) {
    throw std::invalid_argument("the delta of dln must be over 0, and at most 1");
  }
  return [delta](const History& history, double t_next, Iteration& iteration) {
    if (history.levels.size() == 1) return midpoint_step(history, t_next, iteration);
    return dln_step(delta, history, t_next, iteration);
  };
}

}  // namespace elsa
