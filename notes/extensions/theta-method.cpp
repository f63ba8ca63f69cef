// A new time scheme: the θ-method, tried on an Alfvén wave.
#include <cstdio>

#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"

using namespace elsa;

namespace {

/// Backward Euler to tₙ + θτ, then along the same straight line to tₙ₊₁.
Scheme theta_method(double theta) {
  return [theta](const History& history, double t_next, Iteration& iteration) {
    const Level& now = history.now();
    const double tau = t_next - now.t;
    const Implicit equation{.t = now.t + theta * tau,
                            .t_end = t_next,
                            .theta = theta,
                            .alpha = 1 / (theta * tau),
                            .base = now.z};
    const Stage stage = iteration.solve(equation, extrapolate(history, equation.t));
    return Step{tau, stage, {t_next, combine(1 / theta, stage.z, 1 - 1 / theta, now.z)}};
  };
}

ElsasserValue alfven_wave(const Vector2& x, double t) {
  const Vector3 u(0, std::sin(x[0] + t), 0);
  return elsasser(u, u);
}

}  // namespace

int main() {
  const Problem problem{.mesh = structured_mesh({{0, 0}, {2 * M_PI, 1}}, 64, 2),
                        .physics = {.b0 = {1, 0}},
                        .periodic = {0, 1}};
  for (const double theta : {0.5, 0.6, 1.0}) {
    const auto error = [&](double tau) {
      Simulation simulation(problem, {.step = tau});
      simulation.set_scheme(theta_method(theta));
      simulation.start(alfven_wave, 0);
      while (simulation.time() < 2) simulation.step(2);
      return errors(simulation.discretisation(), simulation.solution().z, alfven_wave, 2).u;
    };
    std::printf("theta = %.1f: order %.1f\n", theta, std::log2(error(0.2) / error(0.1)));
  }
}
