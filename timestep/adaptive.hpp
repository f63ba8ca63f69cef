// Adaptive steps for the midpoint rule: equations (9) to (12) of notes/method.md.
#pragma once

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
  double safety = 0.95;  ///< ζ
};

class AdaptiveSteps : public StepControl {
 public:
  explicit AdaptiveSteps(const AdaptiveOptions& options);

  [[nodiscard]] double next_time(const History& history, double end) const override;
  [[nodiscard]] Decision judge(const History& history, const Step& step,
                               const System& system) const override;

  /// (11), unless overridden.
  [[nodiscard]] virtual double estimate(const History& history, const Step& step,
                                        const System& system) const {
    return estimate_error(history, step, system);
  }

  [[nodiscard]] const AdaptiveOptions& options() const { return options_; }

 private:
  [[nodiscard]] double proposed(const History& history) const;
  [[nodiscard]] double limited(double tau) const;

  AdaptiveOptions options_;
};

}  // namespace elsa
