#include "timestep/time_loop.hpp"

#include <cmath>
#include <locale>
#include <sstream>

namespace elsa {
namespace {

void append(History& history, const Step& step, const Decision& decision) {
  constexpr std::size_t levels_kept = 3;  // the predictor (9) needs them
  history.levels.push_front(step.end);
  if (history.levels.size() > levels_kept) history.levels.pop_back();
  ++history.steps;
  history.iterations += step.stage.iterations;
  if (decision.verdict == Verdict::forced) ++history.forced;
}

std::string describe_failure(const History& history, const Step& step) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << "step " << history.steps + 1 << ", from t = " << history.now().t;
  if (step.tau > 1e-4 * std::abs(step.end.t))
    text << " to " << step.end.t;
  else
    text << " and only " << step.tau << " long";
  if (std::isnan(step.stage.change)) {
    text << ", blew up: iterate " << step.stage.iterations << " is not finite";
  } else {
    text.precision(3);
    text << ", did not converge: after " << step.stage.iterations
         << " iterations the relative change was still " << step.stage.change;
  }
  return text.str();
}

}  // namespace

AcceptedStep take_step(History& history, double end, const Scheme& scheme,
                       const StepControl& control, Iteration& iteration) {
  const Observers& observers = iteration.observers();
  while (true) {
    const double t_next = control.next_time(history, end);
    if (!(t_next > history.now().t)) throw std::runtime_error("the step is too short to change t");
    const Step step = scheme(history, t_next, iteration);
    const Decision decision = control.judge(history, step, iteration.system());
    for (Observer* observer : observers) observer->on_decision(history, step, decision);

    if (decision.verdict == Verdict::failed) throw StepFailure(history, step);
    history.next_tau = decision.next_tau;
    if (decision.verdict == Verdict::rejected) {
      ++history.rejected;
      continue;
    }
    append(history, step, decision);
    for (Observer* observer : observers) observer->on_step(history, step, decision);
    return {step, decision};
  }
}

void advance(History& history, double end, const Scheme& scheme, const StepControl& control,
             Iteration& iteration) {
  while (history.now().t < end) take_step(history, end, scheme, control, iteration);
}

StepFailure::StepFailure(const History& history, const Step& step)
    : std::runtime_error(describe_failure(history, step)) {}

}  // namespace elsa
