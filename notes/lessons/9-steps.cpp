// Lesson 9: adaptive beside constant steps, on an ODE whose solution 2 + tanh 20(t − 1) has one
// front.
#include <fmt/format.h>

#include "apps/draw/plot.hpp"
#include "timestep/adaptive.hpp"
#include "timestep/ode.hpp"
#include "timestep/time_loop.hpp"

using namespace elsa;

namespace {

double exact(double t) { return 2 + std::tanh(20 * (t - 1)); }

/// Prints the largest error, and returns the steps.
Curve solve(const std::string& name, const StepControl& control) {
  Ode ode([](double t, const Vector& /*y*/) {
    return Vector{{20 / std::pow(std::cosh(20 * (t - 1)), 2)}};
  });
  Curve steps{name};
  double error = 0;
  EachStep watch([&](const History&, const Step& step, const Decision&) {
    steps.add(step.end.t, step.tau);
    error = std::max(error, std::abs(step.end.z[0][0] - exact(step.end.t)));
  });
  History history = start_at(0, {Vector{{exact(0)}}});
  Iteration iteration(ode, {}, {&watch});
  advance(history, 2, midpoint_step, control, iteration);
  fmt::print("{:16} {:3} steps, {:2} rejected, error {:.1e}\n", name, history.steps,
             history.rejected, error);
  return steps;
}

}  // namespace

int main(int /*argc*/, char** argv) {
  Plot plot{"9-steps", "The steps that (12) chooses", "t", "τ", Axes::log_y};
  for (const double tolerance : {1e-4, 1e-7}) {
    const AdaptiveSteps adaptive(
        {.tolerance = tolerance, .first_step = 0.01, .min_step = 1e-6, .max_step = 0.1});
    const Curve& steps =
        plot.curves.emplace_back(solve(fmt::format("tolerance {:.0e}", tolerance), adaptive));
    solve("constant", ConstantSteps(2.0 / static_cast<double>(steps.x.size())));
  }
  draw(plot, Path(argv[0]).parent_path());
}
