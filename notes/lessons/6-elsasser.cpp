// Lesson 6: pluck a magnetic field line, and watch the bump split into two Alfvén waves.
#include <fmt/format.h>

#include "apps/draw/plot.hpp"
#include "mhd/simulation.hpp"

using namespace elsa;

int main(int /*argc*/, char** argv) {
  const Problem problem{.mesh = structured_mesh({{-2, 0}, {2, 0.2}}, 80, 2),
                        .physics = {.b0 = {1, 0}},
                        .periodic = {0, 1}};
  const Field pluck = [](const Vector2& x, double /*t*/) {
    const Vector3 u(0, std::exp(-16 * x[0] * x[0]), 0);
    return elsasser(u, Vector3::Zero());
  };
  Simulation simulation(problem, Method{});
  const Discretisation& d = simulation.discretisation();
  History history = start_at(0, project(d, interpolate(d, pluck, 0), 0));
  simulation.run(history, 1, ConstantSteps(0.01));

  Plot plot{"6-elsasser",    "At t = 1, with B₀ = (1, 0)", "x", "second component", Axes::linear,
            {{"z⁺"}, {"z⁻"}}};
  for (const int s : {plus, minus}) {
    // The first 81 nodes are the vertices along the bottom, and z₂ follows all of z₁.
    const Vector along_bottom = history.now().z[s].segment(d.space.size(), 81);
    for (int i = 0; i < 81; ++i) plot.curves[s].add(d.space.nodes[i].x(), along_bottom[i]);
    int peak = 0;
    const double height = along_bottom.maxCoeff(&peak);
    fmt::print("{} peaks at x = {:+.2f} with {:.2f}\n", plot.curves[s].label,
               d.space.nodes[peak].x(), height);
  }
  draw(plot, Path(argv[0]).parent_path());
}
