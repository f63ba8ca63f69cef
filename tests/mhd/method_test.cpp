#include <cmath>

#include "fem/machine/threads.hpp"
#include "mhd/exact/paper_solutions.hpp"
#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"
#include "tests/support.hpp"
#include "timestep/adaptive.hpp"

using namespace elsa;

namespace {

/// With the paper's rule (6), and its iteration unless another is named.
Method by_rule_6(Method method) {
  if (method.nonlinear == Nonlinear::automatic) method.nonlinear = Nonlinear::partitioned;
  method.stop_on_distance = method.damp_ringing = false;
  return method;
}

History run_wave(const Method& method, const Physics& physics, const StepControl& control,
                 const Observers& observers = {}, int n = 8) {
  const ExactSolution exact = travelling_wave(physics);
  Simulation simulation(
      manufactured_problem(structured_mesh({{0.5, 0.5}, {1.5, 1.5}}, n, n), physics, exact),
      by_rule_6(method));
  History history = start_at(0, interpolate(simulation.discretisation(), exact.field, 0));
  simulation.run(history, 0.25, control, observers);
  return history;
}

double difference(const History& a, const History& b) {
  return (a.now().z[plus] - b.now().z[plus]).lpNorm<Eigen::Infinity>() +
         (a.now().z[minus] - b.now().z[minus]).lpNorm<Eigen::Infinity>();
}

}  // namespace

TEST_CASE("one thread and two give the same bits, run after run") {
  if (!use_two_threads()) return;
  for (const SolverKind solver : {SolverKind::reuse, SolverKind::direct}) {
    for (const Nonlinear nonlinear : {Nonlinear::partitioned, Nonlinear::newton}) {
      std::vector<State> results;
      for (const int threads : {1, 2, 2}) {
        REQUIRE(set_thread_count(threads).empty());
        REQUIRE(thread_count() == threads);
        results.push_back(run_wave({.nonlinear = nonlinear, .solver = solver},
                                   {0.01, 0.003, {1, 1}}, ConstantSteps(0.025))
                              .now()
                              .z);
      }
      CHECK(results[0] == results[1]);
      CHECK(results[1] == results[2]);
    }
  }
}

TEST_CASE("at a tight tolerance reuse gives the direct answer, with every scheme") {
  for (Method method :
       {Method{}, Method{.scheme = SchemeKind::bdf2}, Method{.nonlinear = Nonlinear::newton},
        Method{.scheme = SchemeKind::backward_euler}}) {
    method.tolerance = 1e-12;
    const auto run = [&](SolverKind solver) {
      method.solver = solver;
      return run_wave(method, {0.01, 0.02, {1, 0}}, ConstantSteps(0.05));
    };
    CHECK(difference(run(SolverKind::reuse), run(SolverKind::direct)) < 1e-10);
  }
}

TEST_CASE("with reuse, a sweep's error follows the field's change, however large the pressure's") {
  Problem problem{structured_mesh({}, 16, 16), {0.1, 0.1}};
  problem.forcing = [](const Vector2& x, double) {
    return elsasser({1e4 + x.y(), 0, 0}, {0, 0, 0});
  };
  const auto one_sweep = [&](SolverKind solver) {
    Simulation simulation(problem, by_rule_6({.solver = solver, .tolerance = 1e9}));
    History history = start_at(0, interpolate(simulation.discretisation(), nullptr, 0));
    simulation.run(history, 0.1, ConstantSteps(0.1));
    return history;
  };
  const History direct = one_sweep(SolverKind::direct);
  CHECK(difference(one_sweep(SolverKind::reuse), direct) <
        0.01 * direct.now().z[plus].lpNorm<Eigen::Infinity>());
}

TEST_CASE("a linear reduction that would not improve a sweep is refused") {
  for (const double reduction : {-0.1, 1.0, std::nan("")}) {
    check_says(refusal([&] { completed({.linear_reduction = reduction}); }), "linear_reduction");
  }
}

TEST_CASE("a rejected step leaves no trace in the fields") {
  const Method method{.solver = SolverKind::direct};
  std::vector<double> times;
  EachStep watch([&](const History& history, const Step&, const Decision&) {
    times.push_back(history.now().t);
  });
  const History adaptive =
      run_wave(method, {0.01, 0.01, {1, 1}}, AdaptiveSteps({1e-4, 0.05, 1e-4, 1}), {&watch}, 4);
  CHECK(adaptive.rejected > 0);
  CHECK(adaptive.now().z ==
        run_wave(method, {0.01, 0.01, {1, 1}}, PrescribedSteps(times), {}, 4).now().z);
}

TEST_CASE("Anderson takes under a third of the iterations when the diffusivities are far apart") {
  for (const Physics& physics : {Physics{1, 0.01}, Physics{0.01, 1}}) {
    const ConstantSteps steps(1.0 / 12);
    const History plain = run_wave({.max_iterations = 1000}, physics, steps, {}, 12);
    const History fast = run_wave({.acceleration = Acceleration::anderson}, physics, steps, {}, 12);
    CHECK(3 * fast.iterations <= plain.iterations);
    CHECK(difference(fast, run_wave({.nonlinear = Nonlinear::newton}, physics, steps, {}, 12)) <
          1e-3);
  }
}

TEST_CASE("each scheme gives one answer, whichever solver takes its nonlinear equation") {
  const auto run = [](SchemeKind scheme, Nonlinear nonlinear) {
    return run_wave({.scheme = scheme, .nonlinear = nonlinear, .tolerance = 1e-12},
                    {0.01, 0.02, {1, 0}}, ConstantSteps(0.05), {}, 4);
  };
  for (const SchemeKind scheme : {SchemeKind::midpoint, SchemeKind::backward_euler}) {
    const History partitioned = run(scheme, Nonlinear::partitioned);
    const History newton = run(scheme, Nonlinear::newton);
    CHECK(difference(partitioned, newton) < 1e-10);
    CHECK(2 * newton.iterations < partitioned.iterations);
  }
  check_says(refusal([&] { run(SchemeKind::bdf2, Nonlinear::newton); }), "not go with bdf2");
}

TEST_CASE("a scheme of two steps lands on the boundary data, through the rest of its equation") {
  // z = ¾ zₙ₊₁ + ¼ zₙ₋₁, with the slope (zₙ₊₁ − zₙ)/τ.
  const Scheme two_steps = [](const History& history, double t_next, Iteration& iteration) {
    if (history.levels.size() == 1) return midpoint_step(history, t_next, iteration);
    const double tau = t_next - history.now().t;
    const State rest = combine(0.25, history.levels[1].z, 0, history.levels[1].z);
    const Implicit equation{t_next - tau / 2,
                            t_next,
                            0.75,
                            1 / (0.75 * tau),
                            combine(0.75, history.now().z, 1, rest),
                            rest};
    const Stage stage = iteration.solve(equation, history.now().z);
    return Step{tau, stage, {t_next, combine(1 / 0.75, stage.z, -1 / 0.75, rest)}};
  };
  const ExactSolution exact = travelling_wave({0.01, 0.01});
  Simulation simulation(manufactured_problem(structured_mesh({}, 4, 4), {0.01, 0.01}, exact), {});
  simulation.set_scheme(two_steps);
  const Discretisation& d = simulation.discretisation();
  History history = start_at(0, interpolate(d, exact.field, 0));
  simulation.run(history, 0.2, ConstantSteps(0.05));
  const Vector off = history.now().z[plus] - d.boundary.values(0.2)[plus];
  for (int i = 0; i < off.size(); ++i) {
    if (d.boundary.constraints().is_fixed(i)) CHECK(std::abs(off[i]) < 1e-14);
  }
}
