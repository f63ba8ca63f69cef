#include <fmt/format.h>

#include <utility>

#include "apps/trace/spectators.hpp"
#include "mhd/step/automatic.hpp"

namespace elsa {
namespace {

class Trace final : public Observer {
 public:
  explicit Trace(const Simulation& simulation)
      : system_(simulation.system()),
        method_(simulation.method()),
        history_(simulation.history()) {}

  void on_guess(const Implicit& equation, const State& guess) override {
    last_ = guess;
    single_sweep_ = method_.scheme == SchemeKind::bdf2 && equation.theta == 1 &&
                    history_.steps >= method_.damped_start;
    fmt::print(stderr, "step to t = {:.8g}\n  (4) guess at t = {:.8g}: {}\n", equation.t_end,
               equation.t, norms(guess));
  }

  void on_iterate(int k, const State& z, const std::vector<double>& changes) override {
    const auto* automatic = dynamic_cast<const AutomaticSystem*>(&system_);
    const bool is_newton =
        automatic != nullptr ? automatic->uses_newton() : method_.nonlinear == Nonlinear::newton;
    const char* what = is_newton ? "    Newton step" : "(5) iterate";
    const std::vector<double> moved = relative_distances(system_, z, std::exchange(last_, z));
    const std::string distances =
        automatic != nullptr && !single_sweep_
            ? fmt::format("; from the limit, u {:.2e} and b {:.2e}{}", changes[0], changes[1],
                          changes.size() > 2 ? fmt::format(", T {:.2e}", changes[2]) : "")
            : "";
    fmt::print(stderr, "  {} {}: δ⁺ = {:.2e}, δ⁻ = {:.2e}{}\n", single_sweep_ ? "(8) solve" : what,
               k, moved[plus], moved[minus], distances);
  }

  void on_decision(const History& history, const Step& step, const Decision& decision) override {
    const Stage& stage = step.stage;
    if (!stage.converged || stage.change <= method_.tolerance) {
      fmt::print(stderr, "  (6) δ = {:.2e} is {} the tolerance {:g}\n", stage.change,
                 stage.converged ? "within" : "not within", method_.tolerance);
    }
    if (stage.converged && stage.theta == 0.5) {
      fmt::print(stderr, "  (7) extrapolate to t = {:.8g}: {}\n", step.end.t, norms(step.end.z));
    }
    if (decision.error_estimate) {
      fmt::print(stderr, "  (11) error estimate T = {:.3e}\n  (12) next step τ = {:.4g}\n",
                 *decision.error_estimate, decision.next_tau);
    }
    constexpr std::array verdicts{"is accepted", "misses the tolerance, but may not be shorter",
                                  "is rejected, and will be taken again shorter", "has failed"};
    fmt::print(stderr, "  step {} with τ = {:.4g} {}\n", history.steps + 1, step.tau,
               verdicts.at(static_cast<std::size_t>(decision.verdict)));
  }

 private:
  [[nodiscard]] std::string norms(const State& z) const {
    return fmt::format("‖z⁺‖ = {:.8g}, ‖z⁻‖ = {:.8g}", system_.norm(z[plus]),
                       system_.norm(z[minus]));
  }

  const System& system_;
  const Method& method_;
  const History& history_;
  State last_;                 ///< iterate
  bool single_sweep_ = false;  ///< the step is one of BDF2-AB2
};

}  // namespace

std::unique_ptr<Observer> make_trace(const Simulation& simulation) {
  return std::make_unique<Trace>(simulation);
}

}  // namespace elsa
