// A run that goes step by step through time.
#include <fmt/format.h>

#include "apps/base/text.hpp"
#include "apps/run/run.hpp"
#include "mhd/step/timeline.hpp"

namespace elsa {
namespace {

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

}  // namespace

void Run::begin_march(History history) {
  const Case& c = *case_;
  simulation_->start(std::move(history), c.time.start);
  method_watch_ = std::make_unique<MethodWatch>(*simulation_, c.time.scheme, as_setting, doubts_);
  cautions_ = std::make_unique<Cautions>(*simulation_, c.time, doubts_);
  if (c.method.step == 0 && c.time.steady == 0) return;

  const Timeline timeline(c.problem, c.time.start, c.time.end, c.time.step);
  data_settle_ = timeline.settled();
  if (c.method.step == 0) return;
  if (const std::optional<double> t = timeline.missed_by(c.method.step, stage_share(c.method))) {
    doubts_.warn("pulse",
                 fmt::format("near t = {:g} the data change within a step, and the steps pass over "
                             "that. Take shorter ones, or add [time.adaptive]",
                             *t));
  }
}

void Run::march(Observers observers) {
  observers.push_back(method_watch_.get());
  try {
    simulation_->step(case_->time.end, observers);
  } catch (const StepFailure& failure) {
    throw StepFailure(failure, method_watch_->advice());
  }
  const History& history = simulation_->history();
  const auto& [step, decision] = simulation_->last();
  if (case_->time.steady > 0) steadiness_.update(history.levels[1], solution());
  cautions_->after_step(is_finished());
  facts_ = {history.steps, step.tau, step.stage.iterations, decision.error_estimate,
            update_balance(balance_, *solution().d, simulation_->system(), step)};
}

bool Run::has_settled() const {
  const std::deque<Level>& levels = simulation_->history().levels;
  return steadiness_.is_within(case_->time.steady) && levels.size() > 1 &&
         levels[1].t >= data_settle_;
}

std::string Run::shortfall() const {
  const TimePlan& time = case_->time;
  if (time.steady == 0 || has_settled()) return "";
  std::string reason = fmt::format("|dz/dt| / |z| is {:.2e}, and time.steady is {:g}",
                                   steadiness_.rate, time.steady);
  if (steadiness_.is_within(time.steady)) {
    reason = fmt::format("the data change until t = {:g}", data_settle_);
  } else if (steadiness_.rate < time.steady) {
    reason = fmt::format(
        "the fields change slowly, but diffusion is slower still, so they "
        "may yet move by {:.2g} times their size",
        steadiness_.distance);
  }
  return fmt::format(
      "not steady at the end time: {}. Go on with --resume --set time.end={:g}. If the flow rings, "
      "add --set time.damped_start={} or take the scheme backward-euler",
      reason, 2 * time.end - time.start, time.damped_start + 5);
}

}  // namespace elsa
