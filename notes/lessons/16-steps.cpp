// Lesson 16: adaptive beside constant steps, on an ODE whose solution has one front.
#include "notes/lessons/lesson.hpp"
#include "timestep/adaptive.hpp"
#include "timestep/ode.hpp"
#include "timestep/time_loop.hpp"

using namespace elsa;

namespace {

double exact(double t) { return 2 + std::tanh(20 * (t - 1)); }

struct Run {
  Curve steps;
  Curve solution;
};

Run solve(const std::string& name, const StepControl& control) {
  Ode ode([](double t, const Vector& /*y*/) {
    return Vector{{20 / std::pow(std::cosh(20 * (t - 1)), 2)}};
  });
  Run run{{name}, {.label = name, .stroke = Stroke::points}};
  double error = 0;
  EachStep watch([&](const History&, const Step& step, const Decision&) {
    run.steps.add(step.end.t, step.tau);
    run.solution.add(step.end.t, step.end.z[0][0]);
    error = std::max(error, std::abs(step.end.z[0][0] - exact(step.end.t)));
  });
  History history = start_at(0, {Vector{{exact(0)}}});
  Iteration iteration(ode, {}, {&watch});
  advance(history, 2, midpoint_step, control, iteration);
  fmt::print("{:16} {:4} steps, {:2} rejected, error {:.1e}\n", name, history.steps,
             history.rejected, error);
  return run;
}

void experiment(const std::vector<double>& tolerances, double longest) {
  Plot steps{"16-steps", "The steps that (12) chooses", "t", "τ", Axes::log_y};
  Plot levels{"16-levels", "The levels of the first run", "t", "y"};
  for (const double tolerance : tolerances) {
    const AdaptiveSteps adaptive(
        {.tolerance = tolerance, .first_step = 0.01, .min_step = 1e-6, .max_step = longest});
    const Run run = solve(fmt::format("tolerance {:.0e}", tolerance), adaptive);
    solve("constant", ConstantSteps(2.0 / static_cast<double>(run.steps.x.size())));
    steps.curves.push_back(run.steps);
    if (levels.curves.empty()) levels.curves.push_back(run.solution);
  }
  for (const Plot& plot : {steps, levels}) draw(plot, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  double tolerance = 0;
  double longest = 0.1;
  CommandLine flags("16-steps", "Compares adaptive with constant steps.", "");
  flags.add_positive("--tolerance", tolerance, "in place of 1e-4 and 1e-7");
  flags.add_positive("--max-step", longest, "the longest step that is allowed");
  return run_lesson(flags, argc, argv, [&] {
    experiment(tolerance > 0 ? std::vector{tolerance} : std::vector{1e-4, 1e-7}, longest);
  });
}
