// Who chooses the steps. The adaptive controller is in adaptive.hpp.
#pragma once

#include "timestep/step.hpp"

namespace elsa {

class StepControl {
 public:
  virtual ~StepControl() = default;

  /// Where the next step should end: never past `end`.
  [[nodiscard]] virtual double next_time(const History& history, double end) const = 0;

  /// Unless overridden: accepts each step whose iteration converged, and gives up otherwise.
  [[nodiscard]] virtual Decision judge(const History& history, const Step& step,
                                       const System& system) const;
};

/// Steps to start + τ, start + 2τ, … If τ does not divide the interval, the last two are shorter.
class ConstantSteps final : public StepControl {
 public:
  explicit ConstantSteps(double tau, double start = 0);
  [[nodiscard]] double next_time(const History& history, double end) const override;

 private:
  double tau_;
  double start_;
};

/// Steps to each of the given times, which must increase, and then to the end.
class PrescribedSteps final : public StepControl {
 public:
  explicit PrescribedSteps(std::vector<double> times);
  [[nodiscard]] double next_time(const History& history, double end) const override;

 private:
  std::vector<double> times_;
};

/// `wanted`, unless that passes the end or leaves a sliver: then the end, or half the way there.
double approach_end(double now, double wanted, double end);

}  // namespace elsa
