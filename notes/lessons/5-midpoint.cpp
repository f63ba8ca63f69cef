// Lesson 5: three schemes on the oscillator y′ = (−y₂, y₁), whose solution keeps |y| = 1.
#include <fmt/format.h>

#include "apps/draw/plot.hpp"
#include "timestep/ode.hpp"
#include "timestep/time_loop.hpp"

using namespace elsa;

int main(int /*argc*/, char** argv) {
  Ode oscillator([](double /*t*/, const Vector& y) { return Vector{{-y[1], y[0]}}; });
  Plot plot{"5-midpoint", "The oscillator, with τ = 0.2", "t", "|y|"};

  for (const auto& [name, scheme] : {std::pair{"midpoint", &midpoint_step},
                                     {"backward Euler", &backward_euler_step},
                                     {"BDF2-AB2", &bdf2_step}}) {
    Curve& size = plot.curves.emplace_back(Curve{name});
    EachStep watch([&](const History& history, const Step&, const Decision&) {
      size.add(history.now().t, history.now().z[0].norm());
    });
    History history = start_at(0, {Vector{{1.0, 0.0}}});
    Iteration iteration(oscillator, {.tolerance = 1e-14}, {&watch});
    advance(history, 20, scheme, ConstantSteps(0.2), iteration);

    const double error = (history.now().z[0] - Vector{{std::cos(20), std::sin(20)}}).norm();
    fmt::print("{:14}  |y| = {:.10f}, error = {:.4f}\n", name, size.y.back(), error);
  }
  draw(plot, Path(argv[0]).parent_path());
}
