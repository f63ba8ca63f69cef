#include <optional>

#include "apps/base/progress.hpp"
#include "apps/paper/paper_test.hpp"
#include "apps/trace/dump.hpp"
#include "apps/trace/first_step.hpp"
#include "apps/trace/method_watch.hpp"
#include "apps/trace/trace.hpp"

namespace elsa {
namespace {

std::unique_ptr<StepControl> make_step_control(const PaperTest& test, Simulation& simulation,
                                               const History& history) {
  if (!test.adaptive) return std::make_unique<ConstantSteps>(test.constant_step(), test.start);
  AdaptiveOptions options = test.controller;
  options.first_step = step_by_trial(simulation, history, options, options.first_step, 3);
  return std::make_unique<AdaptiveSteps>(options);
}

std::string as_flag(const std::string& name, const std::string& value) {
  return "--" + name + " " + value;
}

}  // namespace

void run_watched(const PaperTest& test, Simulation& simulation, History& history, Observer& watch) {
  Progress progress(history.now().t, test.end);
  Trace trace(simulation.system(), test.method, history);
  MethodWatch method_watch(simulation, test.method, as_flag, note);
  Observers observers{&watch, &method_watch,
                      test.trace ? static_cast<Observer*>(&trace) : &progress};
  std::optional<Dump> dump;
  if (!test.dump_folder.empty()) observers.push_back(&dump.emplace(simulation, test.dump_folder));
  try {
    simulation.run(history, test.end, *make_step_control(test, simulation, history), observers);
  } catch (const StepFailure& failure) {
    throw StepFailure(failure, advice_after_failure(test.physics, test.method, as_flag));
  }
}

}  // namespace elsa
