#include "apps/trace/method_watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace elsa {
namespace {

using Reason = AutomaticSystem::Reason;

/// What the partitioned iteration lags, if it is more than the difference of ν and νₘ.
const char* more_lagged(const Problem& problem) {
  if (problem.drag) return "the drag";
  return problem.varying_b0 ? "the gradient of b0" : nullptr;
}

std::string explain(Reason reason, const Problem& problem, double chi, double t) {
  switch (reason) {
    case Reason::weak_lag:
      return fmt::format(
          "the partitioned iteration, which is the cheaper while its lag chi = {:.2g} is under "
          "0.5",
          std::min(chi, 0.49));  // so that it is not rounded up to that
    case Reason::strong_lag:
      if (const char* lagged = more_lagged(problem)) {
        return fmt::format(
            "Newton's method, since with {} the partitioned iteration has the lag chi = {:.2g}, "
            "over 0.5",
            lagged, chi);
      }
      return fmt::format(
          "Newton's method, since nu and nu_m differ and give the partitioned iteration the lag "
          "chi = {:.2g}, over 0.5",
          chi);
    case Reason::added_term:
      if (const char* cause = why_newton_is_needed(problem))
        return fmt::format("Newton's method, which {}", cause);
      return "Newton's method, which an added term needs";
    case Reason::slow_iteration:
      return fmt::format("Newton's method in steps where the sweeps crawl, first at t = {:g}", t);
    case Reason::newton_failed:
      return fmt::format(
          "partitioned sweeps where Newton's method does not converge, first at t = {:g}", t);
    default:
      return "";
  }
}

}  // namespace

MethodWatch::MethodWatch(const Simulation& simulation, SchemeWord scheme, Spelling setting,
                         Doubts& doubts)
    : method_(simulation.method()),
      problem_(simulation.discretisation().problem),
      automatic_(dynamic_cast<const AutomaticSystem*>(&simulation.system())),
      scheme_(scheme),
      setting_(std::move(setting)),
      doubts_(doubts),
      lag_(simulation.discretisation()) {}

std::string MethodWatch::advice() const {
  const Physics& physics = problem_.physics;
  const bool far_apart = std::abs(physics.nu_minus()) > 0.8 * physics.nu_plus();
  const bool is_partitioned = method_.nonlinear == Nonlinear::partitioned;
  std::string advice = far_apart && is_partitioned
                           ? "The iteration slows down when nu and nu_m are far apart. Try "
                           : "Try ";
  if (is_partitioned && method_.scheme != SchemeKind::bdf2) {
    if (method_.acceleration == Acceleration::none)
      advice += setting_("acceleration", "anderson") + ", ";
    const bool is_pim = scheme_.nonlinear == Nonlinear::partitioned;
    advice += (is_pim ? setting_("scheme", "monolithic") : setting_("nonlinear", "newton")) + ", ";
  }
  return advice + "shorter steps, or " +
         setting_("max-iterations", std::to_string(5L * method_.max_iterations));
}

void MethodWatch::on_guess(const Implicit& equation, const State& /*guess*/) {
  chi_ = lag_.strength(equation.alpha);
  t_ = equation.t_end;
  changes_.clear();
  // AB2 makes the lagged term grow from χ = ½ on.
  if (method_.scheme != SchemeKind::bdf2 || chi_ < 0.45) return;
  const char* lagged = more_lagged(problem_);
  doubts_.warn("bdf2",
               fmt::format("BDF2-AB2 lags {}, which at these steps is strong (chi = {:.2g}). It is "
                           "unstable from 0.5 on, so the result may be far off. Try {}",
                           lagged != nullptr ? lagged : "the difference of nu and nu_m", chi_,
                           setting_("scheme", "midpoint")));
}

void MethodWatch::on_iterate(int /*k*/, const State& /*z*/, const std::vector<double>& changes) {
  changes_.push_back(largest_change(changes));
  if (automatic_ != nullptr) report_choice();
}

void MethodWatch::report_choice() {
  const Reason reason = automatic_->reason();
  if (reason == Reason::asked_for || !told_.insert(reason).second) return;
  if (reason != Reason::no_room) {
    tell_choice("nonlinear = auto takes " + explain(reason, problem_, chi_, t_));
    return;
  }
  doubts_.warn("memory",
               fmt::format("Newton's method would not fit in memory, so the partitioned iteration "
                           "is used. With the lag chi = {:.2g} it may be slow, or fail. Take a "
                           "coarser mesh, or shorter steps, or add {}",
                           chi_, setting_("acceleration", "anderson")));
}

void MethodWatch::on_decision(const History& history, const Step& step, const Decision& decision) {
  constexpr long many = 20;
  const bool ran_out =
      decision.verdict == Verdict::rejected && step.stage.iterations >= method_.max_iterations;
  if (!ran_out || ++unconverged_ != many) return;
  doubts_.warn(
      "crawl",
      fmt::format(
          "by t = {:g} the iteration has failed in {} steps, so it and not the error keeps them "
          "short, and the run may be very slow. {}",
          history.now().t, many, advice()));
}

void MethodWatch::on_step(const History& history, const Step& step, const Decision& decision) {
  check_rule(step);
  if (decision.verdict == Verdict::forced) {
    doubts_.warn(
        "shortest step",
        fmt::format("at t = {:g} the step is at its shortest, {:.3g}, and its error estimate of "
                    "{:.2g} still misses the tolerance. While that lasts the run is slow, and less "
                    "accurate than was asked. A case can allow shorter ones, with --set "
                    "time.adaptive.min_step={:.1g}",
                    step.end.t, step.tau, decision.error_estimate.value_or(0), step.tau / 100));
  }
  const bool was_damped =
      method_.damp_ringing && step.stage.theta == 1 && history.steps > method_.damped_start;
  if (!was_damped || std::exchange(told_of_damping_, true)) return;
  tell_choice(fmt::format("the steps in which a field would ring are damped, first step {}",
                          history.steps));
}

/// Rule (6) bounds the last change, and the limit may be much further away than that.
void MethodWatch::check_rule(const Step& step) {
  if (automatic_ != nullptr || method_.nonlinear == Nonlinear::newton ||
      step.stage.change > method_.tolerance) {
    return;
  }
  const std::size_t k = changes_.size();
  const double q = k > 2 ? std::min(0.999, std::sqrt(changes_[k - 1] / changes_[k - 3])) : 0;
  const double distance = std::max(step.stage.change, 1e-16) * std::max(chi_, q / (1 - q));
  if (distance <= 10 * method_.tolerance) return;
  doubts_.warn(
      "rule", fmt::format("at t = {:g} the paper's rule (6) stopped on a change of {:.1e}, but the "
                          "iteration is so slow that its limit may be {:.1e} away. Try {}",
                          step.end.t, step.stage.change, distance, setting_("nonlinear", "auto")));
}

}  // namespace elsa
