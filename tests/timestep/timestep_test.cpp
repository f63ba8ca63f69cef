#include <cmath>

#include "tests/support.hpp"
#include "timestep/adaptive.hpp"
#include "timestep/anderson.hpp"
#include "timestep/ode.hpp"
#include "timestep/time_loop.hpp"

using namespace elsa;

namespace {

struct Run {
  History history;
  std::vector<double> times;
  std::vector<double> steps;
  std::vector<Decision> decisions;
};

Run solve(const Ode::RightSide& f, const Scheme& scheme, const StepControl& control, double end,
          const IterationOptions& options = {.tolerance = 1e-14}) {
  Run run{start_at(0, {Vector::Ones(1)}), {}, {}, {}};
  EachStep watch([&](const History&, const Step& step, const Decision& decision) {
    run.times.push_back(step.end.t);
    run.steps.push_back(step.tau);
    run.decisions.push_back(decision);
  });
  Ode ode(f);
  Iteration iteration(ode, options, {&watch});
  advance(run.history, end, scheme, control, iteration);
  return run;
}

Vector falling(double t, const Vector& y) {
  return -2 * t * y.cwiseProduct(y);
}  // y = 1 / (1 + t²)
Vector kicked(double t, const Vector& y) {
  return 30 * std::exp(-2000 * (t - 0.5) * (t - 0.5)) * y;
}
Vector stiff(double /*t*/, const Vector& y) { return -100 * (y.array() - 2); }

double order(const Scheme& scheme) {
  const auto error = [&](double tau) {
    return solve(falling, scheme, ConstantSteps(tau), 2).history.now().z[0][0] - 0.2;
  };
  return std::log2(error(0.01) / error(0.005));
}

}  // namespace

TEST_CASE("the schemes have their orders on an ODE") {
  CHECK(order(midpoint_step) == near(2, 0.02));
  CHECK(order(bdf2_step) == near(2, 0.02));
  CHECK(order(with_damped_start(2, midpoint_step)) == near(2, 0.02));
  CHECK(order(backward_euler_step) == near(1, 0.02));
}

TEST_CASE("the guess (4) and the predictor (9) are exact for a line and a parabola") {
  const auto history_of = [](double (*y)(double)) {
    History history;
    for (const double t : {1.0, 0.7, 0.6})
      history.levels.push_back({t, {Vector::Constant(1, y(t))}});
    return history;
  };
  CHECK(extrapolate(history_of([](double t) { return 3 * t; }), 1.25)[0][0] == near(3.75, 1e-14));
  CHECK(predict(history_of([](double t) { return t * t; }), 1.5)[0][0] == near(2.25, 1e-14));
  CHECK(predictor_constant(1, 1) == near(25.0 / 24, 1e-15));
}

TEST_CASE("constant steps end exactly at the end, with no sliver") {
  CHECK(solve(falling, midpoint_step, ConstantSteps(0.1), 1).times.size() == 10);
  const Run run = solve(falling, midpoint_step, ConstantSteps(0.1), 1.001);
  CHECK(run.times.back() == 1.001);
  CHECK(std::ranges::min(run.steps) > 0.05);
  CHECK_THROWS_AS(solve(falling, bdf2_step, ConstantSteps(0.3), 1), std::invalid_argument);
}

TEST_CASE("adaptive steps follow (12), and a rejected one leaves no trace") {
  const Run run = solve(kicked, midpoint_step, AdaptiveSteps({1e-6, 1e-3, 1e-7, 0.02}), 1);
  CHECK(run.history.rejected > 0);
  CHECK(run.history.forced == 0);
  CHECK(run.times.back() == 1);
  CHECK(std::ranges::max(run.steps) == near(0.02, 1e-12));
  for (std::size_t i = 0; i + 3 < run.steps.size(); ++i) {
    REQUIRE(run.decisions[i].error_estimate.has_value() == (i >= 2));
    const double estimate = run.decisions[i].error_estimate.value_or(0);
    const double factor = i < 2 ? 1 : std::min(1.5, 0.95 * std::cbrt(1e-6 / estimate));
    CHECK(estimate < 1e-6);
    CHECK(run.decisions[i].next_tau == near(std::min(0.02, run.steps[i] * factor), 1e-9));
  }
  CHECK(solve(kicked, midpoint_step, PrescribedSteps(run.times), 1).history.now().z ==
        run.history.now().z);
}

TEST_CASE("a step at the minimum that misses the tolerance is accepted and counted") {
  const Run run = solve(kicked, midpoint_step, AdaptiveSteps({1e-12, 0.007, 0.007, 0.02}), 0.52);
  CHECK(run.history.forced > 5);
  CHECK(std::ranges::min(run.steps) > 0.007 * (1 - 1e-9));
}

TEST_CASE("a failed iteration is tried again shorter, or reported") {
  const Run run = solve(stiff, midpoint_step, AdaptiveSteps({1e-3, 0.5, 1e-6, 1}), 1, {});
  CHECK(run.history.rejected > 2);
  CHECK(run.history.now().z[0][0] == near(2, 1e-4));
  CHECK_THROWS_AS(solve(stiff, midpoint_step, ConstantSteps(0.5), 1), StepFailure);
  CHECK_THROWS_AS(solve(stiff, midpoint_step, AdaptiveSteps({1e-3, 0.5, 0.1, 1}), 1), StepFailure);
}

TEST_CASE("Anderson acceleration solves a linear step that the plain iteration cannot") {
  const Run run = solve(stiff, backward_euler_step, ConstantSteps(1), 1,
                        {.acceleration = anderson_acceleration(3)});
  CHECK(run.history.now().z[0][0] == near(201.0 / 101, 1e-10));
  CHECK(run.history.iterations == 3);
}

TEST_CASE("a group that is zero does not spoil the relative change") {
  const Ode ode(falling);
  const auto state = [](double a, double b) {
    return State{Vector::Constant(1, a), Vector::Constant(1, b)};
  };
  CHECK(relative_distances(ode, state(0, 0), state(0, 0)) == std::vector<double>{0, 0});
  CHECK(relative_distances(ode, state(2, 0), state(1, 2e-16))[1] == near(1e-13, 1e-12));
}
