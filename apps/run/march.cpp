#include "apps/run/march.hpp"

#include <fmt/format.h>

#include "apps/common/program.hpp"
#include "apps/common/text.hpp"
#include "apps/watch/progress.hpp"
#include "apps/watch/trace.hpp"

namespace elsa {

void march(const Case& c, Simulation& simulation, History& history, Observers observers,
           bool trace) {
  Progress progress(history.now().t, c.time.end);
  Trace tracer(simulation.system(), c.method, history);
  observers.push_back(trace ? static_cast<Observer*>(&tracer) : &progress);
  const auto setting = [](const std::string& name, const std::string& value) {
    const bool is_of_method = name == "acceleration" || name == "nonlinear";
    return fmt::format("--set {}.{}={}", is_of_method ? "method" : "time",
                       replace_all(name, "-", "_"), value);
  };
  try {
    simulation.run(history, c.time.end, *c.time.step_control(), observers);
  } catch (const StepFailure& failure) {
    throw StepFailure(failure, advice_after_failure(c.problem.physics, c.method, setting));
  }
}

}  // namespace elsa
