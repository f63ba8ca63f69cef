#include "apps/paper/error_watch.hpp"
#include "apps/paper/summary.hpp"
#include "fem/mesh/delaunay.hpp"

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
    const double t1 = test.start + test.constant_step();
    history.levels.push_front({t1, interpolate(d, exact, t1)});
  }
  return history;
}

}  // namespace

void run_test(const PaperTest& test, const ExactSolution& exact) {
  Simulation simulation(make_problem(test, exact), test.method);
  History history = exact_start(test, simulation.discretisation(), exact.field);
  ErrorWatch watch(test, simulation.discretisation(), exact.field);
  run_watched(test, simulation, history, watch);  // simulation.run, with what the flags ask to see
  print_summary(test, simulation, history, watch);
}

}  // namespace elsa
