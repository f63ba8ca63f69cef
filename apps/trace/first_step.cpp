#include "apps/trace/first_step.hpp"

#include <algorithm>
#include <cmath>

namespace elsa {
namespace {

struct LastEstimate final : Observer {
  LastEstimate(const AdaptiveOptions& options, const System& system)
      : options(options), system(system) {}

  void on_decision(const History& history, const Step& step,
                   const Decision& /*decision*/) override {
    if (history.levels.size() < 3 || !step.stage.converged) return;
    error =
        options.estimate ? options.estimate(history, step) : estimate_error(history, step, system);
  }

  const AdaptiveOptions& options;
  const System& system;
  double error = 0;
};

double trial_error(Simulation& simulation, History history, const AdaptiveOptions& options,
                   double tau, int count) {
  const double start = history.now().t;
  LastEstimate last(options, simulation.system());
  try {
    simulation.run(history, start + count * tau, ConstantSteps(tau, start), {&last});
  } catch (const StepFailure&) {
    return HUGE_VAL;
  }
  return last.error;
}

}  // namespace

double step_by_trial(Simulation& simulation, const History& history, const AdaptiveOptions& options,
                     double tau, int count) {
  while (tau > options.min_step) {
    const double error = trial_error(simulation, history, options, tau, count);
    if (error < options.tolerance) return tau;
    tau *= std::clamp(0.8 * std::cbrt(options.tolerance / error), 0.05, 0.8);
  }
  return options.min_step;
}

}  // namespace elsa
