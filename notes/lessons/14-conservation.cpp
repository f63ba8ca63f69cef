// Lesson 14: the energy of an ideal Orszag-Tang vortex, on a mesh far too coarse for it.
#include <numbers>

#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"
#include "notes/lessons/lesson.hpp"

using namespace elsa;
using std::sin, std::numbers::pi;

namespace {

void experiment(Elements elements) {
  const Problem ideal{.mesh = structured_mesh({{0, 0}, {2 * pi, 2 * pi}}, 8, 8),
                      .physics = {},
                      .periodic = {0, 1},
                      .elements = elements};
  const Field vortex = [](const Vector2& x, double /*t*/) {
    return elsasser({-sin(x[1]), sin(x[0]), 0}, {-sin(x[1]), sin(2 * x[0]), 0});
  };
  Plot plot{"14-drift", "Drift of the energy", "t", "|E / E₀ − 1|", Axes::log_y};

  Method pim = Method::paper();
  pim.solver = SolverKind::direct;
  pim.step = 0.02;
  Method one_iterate = pim;
  one_iterate.tolerance = 1e9;
  Method bdf2 = pim;
  bdf2.scheme = SchemeKind::bdf2;

  for (const auto& [name, method] :
       {std::pair{"PIM", pim}, {"PIM, one iterate", one_iterate}, {"BDF2-AB2", bdf2}}) {
    Simulation simulation(ideal, method);
    simulation.start(vortex, 0);
    const auto energy = [](const Solution& at) { return energies(*at.d, at.z).energy(); };
    const double first = energy(simulation.solution());

    Curve& drift = plot.curves.emplace_back(Curve{name});
    while (simulation.time() < 2) {
      const Solution& now = simulation.step(2);
      drift.add(now.t, std::abs(energy(now) / first - 1));
    }
    fmt::print("{:16}  largest drift {:.1e}\n", name, std::ranges::max(drift.y));
  }
  draw(plot, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  Elements elements = Elements::taylor_hood;
  CommandLine flags("14-conservation", "Follows the energy of an ideal flow.", "");
  flags.add_choice("--elements", elements, "the pair of spaces");
  return run_lesson(flags, argc, argv, [&] { experiment(elements); });
}
