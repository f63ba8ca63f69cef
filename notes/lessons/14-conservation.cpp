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

  for (auto [name, method] : {std::pair{"PIM", Method{}},
                              {"PIM, one iterate", Method{.tolerance = 1e9}},
                              {"BDF2-AB2", Method{.scheme = SchemeKind::bdf2}}}) {
    method.solver = SolverKind::direct;
    Simulation simulation(ideal, method);
    const Discretisation& d = simulation.discretisation();
    History history = start_at(0, project(d, interpolate(d, vortex, 0), 0));
    const double first = energies(d, history.now().z).energy();

    Curve& drift = plot.curves.emplace_back(Curve{name});
    EachStep watch([&](const History&, const Step& step, const Decision&) {
      drift.add(step.end.t, std::abs(energies(d, step.end.z).energy() / first - 1));
    });
    simulation.run(history, 2, ConstantSteps(0.02), {&watch});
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
