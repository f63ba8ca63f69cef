// A run that goes step by step through time.
#include <fmt/format.h>

#include "apps/base/text.hpp"
#include "apps/run/run.hpp"
#include "mhd/adapt/regrid.hpp"
#include "mhd/step/timeline.hpp"

namespace elsa {
namespace {

std::string as_setting(const std::string& name, const std::string& value) {
  const bool is_of_method = name == "acceleration" || name == "nonlinear";
  return fmt::format("--set {}.{}={}", is_of_method ? "method" : "time",
                     replace_all(name, "-", "_"), value);
}

}  // namespace

void Run::begin_march(History history, SolvedEquation solved) {
  const Case& c = *case_;
  if (c.time.own.step)
    simulation_->set_scheme(with_damped_start(simulation_->method().damped_start, c.time.own.step));
  simulation_->start(std::move(history), c.time.start, std::move(solved));
  method_watch_ = std::make_unique<MethodWatch>(*simulation_, c.time.scheme, as_setting, doubts_);
  cautions_ = std::make_unique<Cautions>(*simulation_, c, doubts_);
  if (c.time.steady > 0)
    data_settle_ = Timeline(c.problem, c.time.start, c.time.end, c.time.step).settled();
}

void Run::change_mesh() {
  const Solution before = solution();
  History history = simulation_->history();
  passes_->note_regrid(history);
  discretise();
  begin_march(regrid(std::move(history), *before.d, simulation_->discretisation()));
  count_regrid(balance_, before, solution());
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
  if (case_->time.steady > 0) {
    steadiness_.update(history.levels[1], solution());
    check_settled_state();
  }
  cautions_->after_step(has_ended_pass());
  facts_ = {history.steps, step.tau, step.stage.iterations, decision.error_estimate,
            update_balance(balance_, *simulation_)};
}

/// A flow may stand still for long at an unstable state, while a seed grows. It is not looked at
/// again until it has left.
void Run::check_settled_state() {
  if (!has_settled()) {
    unstable_.clear();
    return;
  }
  if (unstable_.empty() && case_->method.newton_fits) {
    if (const std::optional<Mode> mode =
            stability_.leaving_mode(solution(), case_->accuracy, doubts_))
      unstable_ = {mode->rate};
  }
  if (!unstable_.empty()) steadiness_.distance = HUGE_VAL;
}

bool Run::has_settled() const {
  const std::deque<Level>& levels = simulation_->history().levels;
  if (passes_ && steadiness_.distance > passes_->steady_distance()) return false;
  return steadiness_.is_within(case_->time.steady) && levels.size() > 1 &&
         levels[1].t >= data_settle_;
}

std::string Run::unsteadiness() const {
  const TimePlan& time = case_->time;
  if (time.steady == 0 || has_settled()) return "";
  if (!unstable_.empty()) {
    return fmt::format(
        "the flow stands still at the end time, but is not steady: it would be left by {}. Give "
        "[initial] a disturbance, or take steps under {:.2g} to a later time.end",
        describe_growth(unstable_[0]), 0.5 / std::abs(unstable_[0]));
  }
  std::string reason = fmt::format("|dz/dt| / |z| is {:.2e}, and time.steady is {:g}",
                                   steadiness_.rate, time.steady);
  if (steadiness_.is_within(time.steady) && data_settle_ >= simulation_->history().levels[1].t) {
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
