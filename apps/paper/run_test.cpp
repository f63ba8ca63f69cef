

#include "apps/paper/paper_test.hpp"
#include "apps/trace/method_watch.hpp"
#include "apps/trace/spectators.hpp"
#include "fem/mesh/delaunay.hpp"
#include "mhd/step/guarded_steps.hpp"

namespace elsa {
namespace {

Problem make_problem(const PaperTest& test, const ExactSolution& exact) {
  Mesh mesh = test.mesh == MeshKind::structured ? structured_mesh(test.domain, test.n, test.n)
                                                : delaunay_mesh(test.domain, test.n);
  Problem problem = manufactured_problem(std::move(mesh), test.physics, exact);
  problem.steady_forcing = test.steady;
  return problem;
}

/// The paper starts from the nodal interpolant of the exact solution.
History exact_start(const PaperTest& test, const Discretisation& d, const Field& exact) {
  History history = start_at(test.start, interpolate(d, exact, test.start));
  if (test.adaptive) {  // (7) keeps any divergence alive, and (11) would take it for an error
    history = start_at(test.start, project(d, history.now().z, test.start));
  } else if (test.exact_levels == 2) {
    const double t1 = test.start + test.method.step;
    history.levels.push_front({t1, interpolate(d, exact, t1)});
  }
  return history;
}

/// (11) and (12) as they are printed, without the guards of a case.
std::unique_ptr<StepControl> paper_steps(Simulation& simulation) {
  AdaptiveOptions options = simulation.method().adaptive;
  options.first_step = step_by_trial(simulation, simulation.history(), AdaptiveSteps(options),
                                     options.first_step, 3);
  return std::make_unique<AdaptiveSteps>(options);
}

}  // namespace

void run_test(const PaperTest& test, const ExactSolution& exact) {
  Simulation simulation(make_problem(test, exact), test.method);
  simulation.start(exact_start(test, simulation.discretisation(), exact.field), test.start);
  ErrorLog errors(test, simulation, exact.field);
  Doubts doubts(tell);
  MethodWatch watch(simulation, test.scheme, as_flag, doubts);
  Spectators spectators(&simulation, test.end, test.trace, test.dump_folder);
  spectators.all.push_back(&watch);
  if (test.adaptive) simulation.set_steps(paper_steps(simulation));

  try {
    while (simulation.time() < test.end && simulation.history().steps < test.stop_after) {
      simulation.step(test.end, spectators.all);
      errors.add_step();
    }
  } catch (const StepFailure& failure) {
    throw StepFailure(failure, watch.advice());
  }
  spectators.owned.clear();  // which takes the bar of progress away
  errors.print_summary();
}

}  // namespace elsa
