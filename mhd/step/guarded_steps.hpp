// Adaptive steps that can be trusted with any flow. They follow (12), with (11) for u and b each,
// against the part of it that moves, and for as long as the errors add up.
// They land on every switch in the data and pass over no pulse. At the start and after a switch, a
// trial finds their length.
#pragma once

#include "mhd/simulation.hpp"
#include "mhd/step/timeline.hpp"

namespace elsa {

/// With a first and a shortest step that suit the interval, where those are 0.
AdaptiveOptions for_interval(AdaptiveOptions options, double start, double end);

class GuardedSteps final : public AdaptiveSteps {
 public:
  /// By the simulation's method. Keeps references to it, for the trials, and to the timeline.
  GuardedSteps(Simulation& simulation, const Timeline& timeline, double start, double end);

  [[nodiscard]] double next_time(const History& history, double end) const override;
  [[nodiscard]] Decision judge(const History& history, const Step& step,
                               const System& system) const override;
  [[nodiscard]] double estimate(const History& history, const Step& step,
                                const System& system) const override;

 private:
  [[nodiscard]] bool is_unjudged(const History& history) const;
  [[nodiscard]] double next_landing(double t) const;
  [[nodiscard]] bool has_rough_start() const;
  void allow_missed_tolerance() const;

  Simulation& simulation_;
  const Method& method_;
  double start_;
  double end_;
  const Timeline& timeline_;
};

/// The estimate (11) needs three levels, so it cannot judge the steps that make them. A trial run
/// can. This is the longest step, up to τ, for which `count` equal steps from the history's last
/// level end with an estimate under the tolerance. It is never shorter than min_step.
double step_by_trial(Simulation& simulation, const History& history, const AdaptiveSteps& steps,
                     double tau, int count);

}  // namespace elsa
