#include "apps/run/march.hpp"

#include <fmt/format.h>

#include <csignal>

#include "apps/base/progress.hpp"
#include "apps/base/text.hpp"
#include "apps/base/warnings.hpp"
#include "apps/run/guarded_steps.hpp"
#include "apps/run/ringing.hpp"
#include "apps/trace/method_watch.hpp"
#include "apps/trace/trace.hpp"

namespace elsa {
namespace {

volatile std::sig_atomic_t interrupted = 0;

struct InterruptWatch final : Observer {
  [[nodiscard]] bool wants_stop() const override { return is_interrupted(); }
};

std::string as_setting(const std::string& name, const std::string& value) {
  const bool is_of_method = name == "acceleration" || name == "nonlinear";
  return fmt::format("--set {}.{}={}", is_of_method ? "method" : "time",
                     replace_all(name, "-", "_"), value);
}

/// How far into a constant step the scheme looks at the data.
double stage_share(const Method& method) {
  if (method.scheme == SchemeKind::bdf2 || method.scheme == SchemeKind::backward_euler) return 1;
  return method.scheme == SchemeKind::dln ? method.delta / 2 : 0.5;
}

std::unique_ptr<StepControl> make_step_control(const Case& c, const Timeline& timeline,
                                               Simulation& simulation) {
  if (c.time.adaptive)
    return std::make_unique<GuardedSteps>(c, *c.time.adaptive, timeline, simulation);
  if (const std::optional<double> t = timeline.missed_by(c.time.step, stage_share(c.method))) {
    warn("pulse",
         fmt::format("near t = {:g} the data change within a step, and the steps pass over "
                     "that. Take shorter ones, or add [time.adaptive]",
                     *t));
  }
  return std::make_unique<ConstantSteps>(c.time.step, c.time.start);
}

}  // namespace

bool is_interrupted() { return interrupted != 0; }

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { interrupted = 1; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);

  action.sa_flags = SA_RESTART;  // these two often come more than once
  for (const int signal : {SIGHUP, SIGPIPE}) {
    struct sigaction before{};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);  // as under nohup
  }
}

void march(const Case& c, const Timeline& timeline, Simulation& simulation, History& history,
           Observers observers, const MarchOptions& options) {
  InterruptWatch interrupts;
  MethodWatch method(simulation, c.method, as_setting, options.tell);
  RingingWatch ringing(simulation, c.time.end);
  Progress progress(history.now().t, c.time.end);
  Trace trace(simulation.system(), c.method, history);
  observers.insert(observers.begin(), {&interrupts, &method, &ringing});
  observers.push_back(options.trace ? static_cast<Observer*>(&trace) : &progress);
  try {
    simulation.run(history, c.time.end, *make_step_control(c, timeline, simulation), observers);
  } catch (const StepFailure& failure) {
    throw StepFailure(failure, advice_after_failure(c.problem.physics, c.method, as_setting));
  }
}

}  // namespace elsa
