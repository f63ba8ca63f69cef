// A new term: a drag −αu, as the walls above and below exert on a thin layer of fluid.
#include <cstdio>

#include "fem/forms.hpp"
#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"

using namespace elsa;

int main() {
  const double alpha = 0.5;
  Problem problem{.mesh = structured_mesh({}, 4, 4), .physics = {}, .periodic = {0, 1}};

  // u = (z⁺ + z⁻)/2, so on the left of (2) both equations gain (α/2)(z± + z∓, v).
  problem.extra_terms.push_back({.form = mass, .own = alpha / 2, .other = alpha / 2});

  // A uniform u must decay as exp(−αt), and a uniform b must stay.
  const Field uniform = [](const Vector2&, double) { return elsasser({1, 0, 0}, {0, 1, 0}); };
  Simulation simulation(problem, {.tolerance = 1e-10});
  const Discretisation& d = simulation.discretisation();
  History history = start_at(0, interpolate(d, uniform, 0));
  simulation.run(history, 2, ConstantSteps(0.02));

  const State& z = history.now().z;
  std::printf("|u| = %.4f, and exp(-1) = %.4f\n", l2_norm(d, velocity(z)), std::exp(-1.0));
  std::printf("|b| = %.4f\n", l2_norm(d, induced_field(z)));
}
