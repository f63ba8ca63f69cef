// Adaptive steps for the midpoint rule: equations (9) to (12) of notes/method.md.
#pragma once

#include <functional>
#include <limits>

#include "timestep/step_control.hpp"

namespace elsa {

/// (9): the parabola through the last three levels, at t_next.
State predict(const History& history, double t_next);

/// (10): R, from ρₙ = τₙ/τₙ₋₁ and ρₙ₋₁.
double predictor_constant(double rho, double rho_before);

/// (11): T, the relative local error of a step. The history needs three levels.
double estimate_error(const History& history, const Step& step, const System& system);

struct AdaptiveOptions {
  double tolerance = 1e-4;
  double first_step = 0;
  double min_step = 0;
  double max_step = std::numeric_limits<double>::infinity();
  double safety = 0.95;     ///< κ
  long unjudged_steps = 2;  ///< at the start of a run; more after a damped start

  /// In place of (11).
  std::function<double(const History&, const Step&)> estimate = nullptr;
};

class AdaptiveSteps final : public StepControl {
 public:
  explicit AdaptiveSteps(const AdaptiveOptions& options);

  [[nodiscard]] double next_time(const History& history, double end) const override;
  [[nodiscard]] Decision judge(const History& history, const Step& step,
                               const System& system) const override;

 private:
  [[nodiscard]] double proposed(const History& history) const;
  [[nodiscard]] double limited(double tau) const;

  AdaptiveOptions options_;
};

}  // namespace elsa
