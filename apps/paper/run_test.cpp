#include <optional>

#include "apps/paper/error_watch.hpp"
#include "apps/paper/summary.hpp"
#include "apps/watch/dump.hpp"
#include "apps/watch/progress.hpp"
#include "apps/watch/trace.hpp"
#include "fem/delaunay.hpp"

namespace elsa {
namespace {

Problem make_problem(const PaperTest& test, const ExactSolution& exact) {
  Mesh mesh = test.mesh == MeshKind::structured ? structured_mesh(test.domain, test.n, test.n)
                                                : delaunay_mesh(test.domain, test.n);
  Problem problem = manufactured_problem(std::move(mesh), test.physics, exact);
  problem.steady_forcing = test.steady;
  return problem;
}

double constant_step(const PaperTest& test) { return (test.end - test.start) / test.steps; }

/// The paper starts from the nodal interpolant of the exact solution.
History exact_start(const PaperTest& test, const Discretisation& d, const Field& exact) {
  History history = start_at(test.start, interpolate(d, exact, test.start));
  if (test.exact_levels == 2) {
    const double t1 = test.start + constant_step(test);
    history.levels.push_front({t1, interpolate(d, exact, t1)});
  }
  return history;
}

std::unique_ptr<StepControl> make_step_control(const PaperTest& test) {
  if (test.adaptive) return std::make_unique<AdaptiveSteps>(test.controller);
  return std::make_unique<ConstantSteps>(constant_step(test), test.start);
}

/// Runs with whatever the flags ask to see on the way.
void run_watched(const PaperTest& test, Simulation& simulation, History& history,
                 ErrorWatch& watch) {
  Progress progress(history.now().t, test.end);
  Trace trace(simulation.system(), test.method, history);
  Observers observers{&watch, test.trace ? static_cast<Observer*>(&trace) : &progress};
  std::optional<Dump> dump;
  if (!test.dump_folder.empty()) observers.push_back(&dump.emplace(simulation, test.dump_folder));
  try {
    simulation.run(history, test.end, *make_step_control(test), observers);
  } catch (const StepFailure& failure) {
    const auto flag = [](const std::string& name, const std::string& value) {
      return "--" + name + " " + value;
    };
    throw StepFailure(failure, advice_after_failure(test.physics, test.method, flag));
  }
}

}  // namespace

void run_test(const PaperTest& test, const ExactSolution& exact) {
  Simulation simulation(make_problem(test, exact), test.method);
  History history = exact_start(test, simulation.discretisation(), exact.field);
  ErrorWatch watch(test, simulation.discretisation(), exact.field);
  run_watched(test, simulation, history, watch);
  print_summary(test, simulation, history, watch);
}

}  // namespace elsa
