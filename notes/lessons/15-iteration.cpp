// Lesson 15: the iterates of one step, for several ratios of the diffusivities.
#include "mhd/exact/paper_solutions.hpp"
#include "mhd/simulation.hpp"
#include "notes/lessons/lesson.hpp"

using namespace elsa;

namespace {

struct Changes final : Observer {
  void on_iterate(int k, const State& /*z*/, const std::vector<double>& changes) override {
    curve.add(k, largest_change(changes));
  }
  Curve curve;
};

void experiment(const std::vector<double>& ratios, const Method& method) {
  Plot plot{"15-iterates", "One step of the travelling wave", "iterate k", "relative change δ",
            Axes::log_y};
  for (const double ratio : ratios) {
    const Physics physics{.nu = 1, .nu_m = 1 / ratio};
    const ExactSolution wave = travelling_wave(physics);
    const Mesh mesh = structured_mesh({{0.5, 0.5}, {1.5, 1.5}}, 8, 8);
    Simulation simulation(manufactured_problem(mesh, physics, wave), method);
    simulation.start(start_at(0, interpolate(simulation.discretisation(), wave.field, 0)), 0);
    Changes changes;
    simulation.step(method.step, {&changes});

    const std::vector<double>& delta = changes.curve.y;
    fmt::print("nu/nu_m = {:2}: {:2} iterates, last factor {:.2f}, nu-/nu+ = {:.2f}\n", ratio,
               delta.size(), delta.back() / delta[std::max<std::size_t>(delta.size(), 2) - 2],
               physics.nu_minus() / physics.nu_plus());
    changes.curve.label = fmt::format("ν/νₘ = {}", ratio);
    plot.curves.push_back(changes.curve);
  }
  draw(plot, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  double ratio = 0;
  Method method = Method::paper();
  method.solver = SolverKind::direct;
  method.tolerance = 1e-10;
  method.max_iterations = 2000;
  method.step = 0.1;
  CommandLine flags("15-iteration", "Watches the iterates of one step.", "");
  flags.add_positive("--ratio", ratio, "of nu to nu_m, in place of 1, 3 and 10");
  flags.add_positive("--step", method.step, "the time step");
  flags.add_choice("--acceleration", method.acceleration, "of the partitioned iteration");
  flags.add_choice("--nonlinear", method.nonlinear, "the iteration");
  return run_lesson(flags, argc, argv, [&] {
    experiment(ratio > 0 ? std::vector{ratio} : std::vector{1.0, 3.0, 10.0}, method);
  });
}
