// Lesson 7: the iterates of one step, for three ratios of the diffusivities.
#include <fmt/format.h>

#include "apps/draw/plot.hpp"
#include "mhd/paper_solutions.hpp"
#include "mhd/simulation.hpp"

using namespace elsa;

namespace {

struct Changes final : Observer {
  void on_iterate(int k, const State& /*z*/, const std::vector<double>& changes) override {
    curve.add(k, largest_change(changes));
  }
  Curve curve;
};

}  // namespace

int main(int /*argc*/, char** argv) {
  Plot plot{"7-iteration", "One step of the travelling wave", "iterate k", "relative change δ",
            Axes::log_y};
  for (const double ratio : {1, 3, 10}) {
    const Physics physics{.nu = 1, .nu_m = 1 / ratio};
    const ExactSolution wave = travelling_wave(physics);
    const Mesh mesh = structured_mesh({{0.5, 0.5}, {1.5, 1.5}}, 8, 8);
    Simulation simulation(manufactured_problem(mesh, physics, wave),
                          {.solver = SolverKind::direct, .tolerance = 1e-10});
    History history = start_at(0, interpolate(simulation.discretisation(), wave.field, 0));
    Changes changes;
    simulation.run(history, 0.1, ConstantSteps(0.1), {&changes});

    const std::vector<double>& delta = changes.curve.y;
    fmt::print("nu/nu_m = {:2}: {:2} iterates, last factor {:.2f}, nu-/nu+ = {:.2f}\n", ratio,
               delta.size(), delta.back() / delta[delta.size() - 2],
               physics.nu_minus() / physics.nu_plus());
    changes.curve.label = fmt::format("ν/νₘ = {}", ratio);
    plot.curves.push_back(changes.curve);
  }
  draw(plot, Path(argv[0]).parent_path());
}
