// Lesson 6: the steady flow under a sliding lid, by Picard's iteration and by Newton's.
#include "mhd/simulation.hpp"
#include "notes/lessons/lesson.hpp"

using namespace elsa;

namespace {

struct Changes final : Observer {
  void on_iterate(int k, const State& /*z*/, const std::vector<double>& changes) override {
    curve.add(k, largest_change(changes));
  }
  Curve curve{.label = "", .stroke = Stroke::points};
};

/// With b = 0 both Elsässer fields are u, and lagging the other one is Picard's iteration.
Curve iterates(double reynolds, Nonlinear iteration) {
  const Field lid = [](const Vector2& /*x*/, double /*t*/) {
    return elsasser({1, 0, 0}, {0, 0, 0});
  };
  const Problem cavity{.mesh = structured_mesh({}, 20, 20),
                       .physics = {.nu = 1 / reynolds, .nu_m = 1 / reynolds},
                       .boundary = {{}, {}, {.value = lid}, {}}};
  const double for_ever = 1e12;  // one such step has no time derivative left
  Simulation simulation(cavity, {.scheme = SchemeKind::backward_euler,
                                 .nonlinear = iteration,
                                 .solver = SolverKind::direct,
                                 .tolerance = 1e-8,
                                 .max_iterations = 40,
                                 .stop_on_distance = false,
                                 .step = for_ever});
  const Vector rest = Vector::Zero(simulation.discretisation().space.size() * 2L);
  simulation.start(start_at(0, {rest, rest}), 0);
  Changes changes;
  try {
    simulation.step(for_ever, {&changes});
    fmt::print("{} steps\n", changes.curve.y.size());
  } catch (const StepFailure&) {
    fmt::print("no convergence\n");
  }
  return changes.curve;
}

void experiment(double reynolds) {
  Plot plot{"6-iterates", fmt::format("The cavity at Re = {}", reynolds), "step", "relative change",
            Axes::log_y};
  for (const auto& [name, iteration] :
       {std::pair{"Picard", Nonlinear::partitioned}, {"Newton", Nonlinear::newton}}) {
    fmt::print("{}: ", name);
    plot.curves.push_back(iterates(reynolds, iteration));
    plot.curves.back().label = name;
  }
  draw(plot, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  double reynolds = 400;
  CommandLine flags("6-newton", "Compares two iterations for steady flow.", "");
  flags.add_positive("--re", reynolds, "the Reynolds number");
  return run_lesson(flags, argc, argv, [&] { experiment(reynolds); });
}
