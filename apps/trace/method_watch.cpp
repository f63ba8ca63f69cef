#include "apps/trace/method_watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "apps/base/warnings.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

using Reason = AutomaticSystem::Reason;

/// What the partitioned iteration lags, if it is more than the difference of ν and νₘ.
const char* more_lagged(const Problem& problem) {
  if (problem.drag) return "the drag";
  return problem.varying_b0 ? "the gradient of b0" : nullptr;
}

std::string explain(Reason reason, const Problem& problem, double kappa, double t) {
  switch (reason) {
    case Reason::weak_lag:
      return fmt::format(
          "the partitioned iteration, which is the cheaper while its lag kappa = {:.2g} is under "
          "0.5",
          kappa);
    case Reason::strong_lag:
      if (const char* lagged = more_lagged(problem)) {
        return fmt::format(
            "Newton's method, since with {} the partitioned iteration has the lag kappa = {:.2g}, "
            "over 0.5",
            lagged, kappa);
      }
      return fmt::format(
          "Newton's method, since nu and nu_m differ and give the partitioned iteration the lag "
          "kappa = {:.2g}, over 0.5",
          kappa);
    case Reason::added_term:
      if (problem.heat) return "Newton's method, which a temperature needs";
      return problem.has_magnetic_walls()
                 ? "Newton's method, which conducting and insulating walls need"
                 : "Newton's method, which an added term needs";
    case Reason::slow_iteration:
      return fmt::format("Newton's method in steps where the sweeps crawl, first at t = {:g}", t);
    case Reason::newton_failed:
      return fmt::format(
          "partitioned sweeps where Newton's method does not converge, first at t = {:g}", t);
    default:
      return "";
  }
}

void check_forced(const Step& step, const Decision& decision) {
  if (decision.verdict != Verdict::forced) return;
  warn("shortest step",
       fmt::format("at t = {:g} the step is at its shortest, {:.3g}, and its error estimate of "
                   "{:.2g} still misses the tolerance. While that lasts the run is slow, and less "
                   "accurate than was asked",
                   step.end.t, step.tau, decision.error_estimate.value_or(0)));
}

}  // namespace

MethodWatch::MethodWatch(const Simulation& simulation, const Method& method, Spelling setting,
                         std::function<void(const std::string&)> tell)
    : method_(method),
      problem_(simulation.discretisation().problem),
      physics_(problem_.physics),
      automatic_(dynamic_cast<const AutomaticSystem*>(&simulation.system())),
      setting_(std::move(setting)),
      tell_(std::move(tell)),
      lambda_(physics_.nu == physics_.nu_m ? 0 : stiffest_mode(simulation.discretisation())),
      coupling_rate_(coupling_rate(simulation.discretisation())) {}

void MethodWatch::on_guess(const Implicit& equation, const State& /*guess*/) {
  kappa_ = total_lag(physics_, lambda_, coupling_rate_, equation.alpha);
  t_ = equation.t_end;
  changes_.clear();
  // AB2 makes the lagged term grow from κ = ½ on.
  if (method_.scheme != SchemeKind::bdf2 || kappa_ < 0.45) return;
  const char* lagged = more_lagged(problem_);
  warn("bdf2", fmt::format("BDF2-AB2 lags {}, which at these steps is "
                           "strong (kappa = {:.2g}). It is unstable from 0.5 on, so the result may "
                           "be far off. Try {}",
                           lagged != nullptr ? lagged : "the difference of nu and nu_m", kappa_,
                           setting_("scheme", "midpoint")));
}

void MethodWatch::on_iterate(int /*k*/, const State& /*z*/, const std::vector<double>& changes) {
  changes_.push_back(largest_change(changes));
  if (automatic_ != nullptr) report_choice(t_);
}

void MethodWatch::report_choice(double t) {
  const Reason reason = automatic_->reason();
  if (reason == Reason::asked_for || !told_.insert(reason).second) return;
  if (reason != Reason::no_room) {
    tell_("nonlinear = auto takes " + explain(reason, problem_, kappa_, t));
    return;
  }
  warn("memory",
       fmt::format("Newton's method would not fit in memory, so the partitioned iteration "
                   "is used. With the lag kappa = {:.2g} it may be slow, or fail",
                   kappa_));
}

void MethodWatch::on_decision(const History& history, const Step& step, const Decision& decision) {
  constexpr long many = 20;
  const bool ran_out =
      decision.verdict == Verdict::rejected && step.stage.iterations >= method_.max_iterations;
  if (!ran_out || ++unconverged_ != many) return;
  warn("crawl",
       fmt::format(
           "by t = {:g} the iteration has failed in {} steps, so it and not the error keeps them "
           "short, and the run may be very slow. {}",
           history.now().t, many, advice_after_failure(physics_, method_, setting_)));
}

void MethodWatch::on_step(const History& history, const Step& step, const Decision& decision) {
  check_rule(step);
  check_forced(step, decision);
  const bool was_damped =
      method_.damp_ringing && step.stage.theta == 1 && history.steps > method_.damped_start;
  if (!was_damped || std::exchange(told_of_damping_, true)) return;
  tell_(fmt::format("backward Euler finishes the steps in which a field would ring, first step {}",
                    history.steps));
}

/// Rule (6) bounds the last change, and the limit may be much further away than that.
void MethodWatch::check_rule(const Step& step) const {
  if (automatic_ != nullptr || nonlinear_of(method_) == Nonlinear::newton ||
      step.stage.change > method_.tolerance) {
    return;
  }
  const std::size_t k = changes_.size();
  const double q = k > 2 ? std::min(0.999, std::sqrt(changes_[k - 1] / changes_[k - 3])) : 0;
  const double distance = std::max(step.stage.change, 1e-16) * std::max(kappa_, q / (1 - q));
  if (distance <= 10 * method_.tolerance) return;
  warn("rule",
       fmt::format("at t = {:g} the paper's rule (6) stopped on a change of {:.1e}, but the "
                   "iteration is so slow that its limit may be {:.1e} away. Try {}",
                   step.end.t, step.stage.change, distance, setting_("nonlinear", "auto")));
}

}  // namespace elsa
