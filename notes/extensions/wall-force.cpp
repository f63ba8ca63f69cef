// A channel across a field, set in motion by a unit force. The walls come to bear all of it.
#include <cstdio>

#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"

using namespace elsa;

int main() {
  Problem channel{.mesh = structured_mesh({{0, -1}, {1, 1}}, 2, 16),
                  .physics = {.nu = 0.5, .nu_m = 0.5, .b0 = {0, 1}},
                  .periodic = {0}};
  channel.forcing = [](const Vector2&, double) { return elsasser({1, 0, 0}, {0, 0, 0}); };
  channel.boundary.assign(channel.mesh.parts.size(), {.magnetic = MagneticWall::insulating});

  Simulation simulation(channel, Method{});
  simulation.start(nullptr, 0);  // from rest. Any other start is a function like the forcing
  for (const double end : {0.5, 1.0, 2.0, 4.0}) {
    while (simulation.time() < end) simulation.step(end);
    const Solution& now = simulation.solution();
    std::printf("t = %.2f: force on the top wall %.2f\n", now.t, force_on(now, "top").x());
  }
}
