// Lesson 14: three schemes on the oscillator y′ = (−y₂, y₁), whose solution keeps |y| = 1.
#include "notes/lessons/lesson.hpp"
#include "timestep/ode.hpp"
#include "timestep/time_loop.hpp"

using namespace elsa;

namespace {

void experiment(double tau) {
  Ode oscillator([](double /*t*/, const Vector& y) { return Vector{{-y[1], y[0]}}; });
  Plot plot{"14-oscillator", fmt::format("The oscillator, with τ = {}", tau), "t", "|y|"};

  for (const auto& [name, scheme] : {std::pair{"midpoint", &midpoint_step},
                                     {"backward Euler", &backward_euler_step},
                                     {"BDF2-AB2", &bdf2_step}}) {
    Curve& size = plot.curves.emplace_back(Curve{name});
    EachStep watch([&](const History& history, const Step&, const Decision&) {
      size.add(history.now().t, history.now().z[0].norm());
    });
    History history = start_at(0, {Vector{{1.0, 0.0}}});
    Iteration iteration(oscillator, {.tolerance = 1e-14}, {&watch});
    advance(history, 20, scheme, ConstantSteps(tau), iteration);

    const double error = (history.now().z[0] - Vector{{std::cos(20), std::sin(20)}}).norm();
    fmt::print("{:14}  |y| = {:.10f}, error = {:.4f}\n", name, size.y.back(), error);
  }
  draw(plot, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  double tau = 0.2;
  CommandLine flags("14-midpoint", "Runs three schemes on a rotation, up to t = 20.", "");
  flags.add_positive("--step", tau, "the time step");
  return run_lesson(flags, argc, argv, [&] { experiment(tau); });
}
