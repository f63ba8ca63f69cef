// Schemes, controllers and observers, on ordinary differential equations.
#include <cmath>
#include <cstdio>

#include "timestep/adaptive.hpp"
#include "timestep/anderson.hpp"
#include "timestep/ode.hpp"
#include "timestep/time_loop.hpp"

using namespace elsa;

namespace {

/// y′ = −y², by Newton's method.
class Falling final : public System {
 public:
  void prepare(const Implicit& equation) override { equation_ = equation; }
  State sweep(const State& lagged) override {
    const double y = lagged[0][0];
    const double alpha = equation_.alpha;
    return {Vector::Constant(1, (alpha * equation_.base[0][0] + y * y) / (alpha + 2 * y))};
  }
  [[nodiscard]] double norm(const Vector& y) const override { return y.norm(); }

 private:
  Implicit equation_;
};

class GrowingSteps final : public StepControl {
 public:
  [[nodiscard]] double next_time(const History& history, double end) const override {
    const double now = history.now().t;
    return approach_end(now, now + 0.01 + 0.2 * now, end);
  }
};

class Counter final : public Observer {
 public:
  void on_guess(const Implicit& /*equation*/, const State& /*guess*/) override { ++guesses; }
  void on_iterate(int /*k*/, const State& /*z*/, const std::vector<double>& changes) override {
    groups = changes.size();
  }
  void on_decision(const History& /*history*/, const Step& /*step*/,
                   const Decision& decision) override {
    accepted += decision.verdict == Verdict::accepted ? 1 : 0;
  }
  int guesses = 0;
  int accepted = 0;
  std::size_t groups = 0;
};

Step theta_step(const History& history, double t_next, Iteration& iteration) {
  const auto& [t, z] = history.now();
  const double tau = t_next - t;
  const Stage stage =
      iteration.solve({t + 0.6 * tau, t_next, 0.6, 1 / (0.6 * tau), z}, extrapolate(history, t));
  return {tau, stage, {t_next, combine(1 / 0.6, stage.z, 1 - 1 / 0.6, z)}};
}

void run(const char* name, System& system, const Scheme& scheme, const StepControl& control,
         const IterationOptions& options = {}) {
  Counter counter;
  double longest = 0;
  EachStep watch([&](const History&, const Step& step, const Decision&) {
    longest = std::max(longest, step.tau);
  });
  Iteration iteration(system, options, {&counter, &watch});
  History history = start_at(0, {Vector::Ones(1)});
  advance(history, 1, scheme, control, iteration);
  std::printf("%s: y = %.7f, %ld steps up to %.4f, %ld rejected, %ld iterations, seen %d %d %zu\n",
              name, history.now().z[0][0], history.steps, longest, history.rejected,
              history.iterations, counter.guesses, counter.accepted, counter.groups);
}

}  // namespace

int main() {
  Falling falling;
  Ode ode([](double t, const Vector& y) -> Vector { return std::cos(5 * t) * y; });
  const ConstantSteps tenths(0.1);
  run("midpoint", falling, midpoint_step, tenths);
  run("backward Euler", falling, backward_euler_step, PrescribedSteps({0.1, 0.3, 0.7}));
  run("BDF2", ode, bdf2_step, tenths);
  run("damped", ode, with_damped_start(2, midpoint_step), tenths, {1e-9, 50, sum_of_changes});
  run("theta", falling, theta_step, GrowingSteps());
  run("adaptive", ode, midpoint_step, AdaptiveSteps({1e-5, 0.02, 1e-6, 0.5, 0.9, 2}));
  run("Anderson", ode, midpoint_step, tenths, {1e-9, 50, largest_change, anderson_acceleration(2)});
  try {
    run("too few sweeps", ode, midpoint_step, tenths, {1e-9, 2});
  } catch (const StepFailure&) {
    std::printf("too few sweeps: a failure\n");
  }
  std::printf("R = %.6f, distance %.6f\n", predictor_constant(1.5, 0.8),
              relative_distances(ode, {Vector::Ones(2)}, {Vector::Unit(2, 0)})[0]);
}
