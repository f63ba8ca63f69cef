#include "timestep/step_control.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

namespace elsa {

Decision StepControl::judge(const History& /*history*/, const Step& step,
                            const System& /*system*/) const {
  return {step.stage.converged ? Verdict::accepted : Verdict::failed, step.tau};
}

double approach_end(double now, double wanted, double end) {
  const double steps_left = (end - now) / (wanted - now);
  const double slack = step_slack(now, wanted - now);
  if (steps_left <= 1 + slack) return end;
  if (steps_left < 2 - slack) return now + (end - now) / 2;
  return wanted;
}

ConstantSteps::ConstantSteps(double tau, double start) : tau_(tau), start_(start) {
  if (!(tau > 0)) throw std::invalid_argument("the time step must be positive");
}

double ConstantSteps::next_time(const History& history, double end) const {
  // Counting from the start keeps rounding errors from adding up.
  const double now = history.now().t;
  const double taken = (now - start_) / tau_;
  const bool on_grid = std::abs(taken - std::round(taken)) < step_slack(now, tau_);
  return approach_end(now, on_grid ? start_ + (std::round(taken) + 1) * tau_ : now + tau_, end);
}

PrescribedSteps::PrescribedSteps(std::vector<double> times) : times_(std::move(times)) {
  if (std::ranges::adjacent_find(times_, std::greater_equal{}) != times_.end()) {
    throw std::invalid_argument("the prescribed times must increase");
  }
}

double PrescribedSteps::next_time(const History& history, double end) const {
  const double now = history.now().t;
  const auto next = std::ranges::upper_bound(times_, now);
  if (next == times_.end() || end - *next < step_slack(now, *next - now) * (*next - now))
    return end;
  return *next;
}

}  // namespace elsa
