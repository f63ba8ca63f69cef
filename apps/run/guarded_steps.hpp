// A case's adaptive steps. They follow (12), with (11) for u and b each. They land on every switch
// in the data and pass over no pulse. At the start and after a switch, a trial finds their length.
#pragma once

#include "apps/case/timeline.hpp"

namespace elsa {

class GuardedSteps final : public StepControl {
 public:
  /// Keeps references to the case, the timeline and the simulation.
  GuardedSteps(const Case& c, AdaptiveOptions options, const Timeline& timeline,
               Simulation& simulation);

  [[nodiscard]] double next_time(const History& history, double end) const override;
  [[nodiscard]] Decision judge(const History& history, const Step& step,
                               const System& system) const override;

 private:
  [[nodiscard]] double estimate(const History& history, const Step& step) const;
  [[nodiscard]] bool is_unjudged(const History& history) const;
  [[nodiscard]] bool begins_anew(const History& history) const;
  [[nodiscard]] bool has_rough_start() const;

  const Case& case_;
  const Timeline& timeline_;
  Simulation& simulation_;
  AdaptiveOptions options_;
};

}  // namespace elsa
