// Terms in u and b, under both nonlinear solvers.
#include "mhd/terms.hpp"
#include "fem/forms.hpp"
#include "mhd/exact/paper_solutions.hpp"
#include "mhd/forms.hpp"
#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

const Physics physics{0.03, 0.02, {1, 0.5}};

Problem wave(int components = 2) {
  Problem problem =
      manufactured_problem(structured_mesh({}, 4, 4), physics, travelling_wave(physics));
  problem.components = components;
  return problem;
}

State after_steps(const Problem& problem, Nonlinear nonlinear) {
  Simulation simulation(problem,
                        {.nonlinear = nonlinear, .solver = SolverKind::direct, .tolerance = 1e-13});
  const Discretisation& d = simulation.discretisation();
  History history = start_at(0, project(d, interpolate(d, travelling_wave(physics).field, 0), 0));
  simulation.run(history, 0.1, ConstantSteps(0.05));
  return history.now().z;
}

double distance(const State& a, const State& b) {
  return (a[plus] - b[plus]).lpNorm<Eigen::Infinity>() +
         (a[minus] - b[minus]).lpNorm<Eigen::Infinity>();
}

}  // namespace

TEST_CASE("B0, the diffusivities and the forcing may as well be added terms") {
  Problem bare = wave();
  bare.physics = {0.01, 0.01};
  bare.forcing = nullptr;
  bare.steady_forcing = true;
  bare.added_terms.emplace_back([](const Discretisation& d, Terms& terms) {
    const LocalVectorField b0{physics.b0.transpose().replicate<6, 1>()};
    const SharedMatrix along = keep_matrix(
        assemble(d.mesh, d.pattern, [&](const Element& e) { return convection(e, b0); }));
    for (const int c : {0, 1}) {
      terms.linear.push_back({Unknown::u(c), Unknown::b(c), -1, along});
      terms.linear.push_back({Unknown::b(c), Unknown::u(c), -1, along});
      terms.linear.push_back({Unknown::u(c), Unknown::u(c), 0.02, borrow_matrix(d.stiffness)});
      terms.linear.push_back({Unknown::b(c), Unknown::b(c), 0.01, borrow_matrix(d.stiffness)});
    }
    terms.loads.emplace_back([&d, forcing = wave().forcing](double t, Vector& f) {
      for (const Unknown unknown : {Unknown::u(0), Unknown::u(1), Unknown::b(0), Unknown::b(1)}) {
        const auto part = [&](const Vector2& x) {
          const ElsasserValue z = forcing(x, t);
          return (z[plus] + (unknown.is_magnetic() ? -1 : 1) * z[minus])[unknown.component] / 2;
        };
        f.segment(unknown.start(d), unknown.size(d)) +=
            assemble(d.mesh, d.space, [&](const Element& e) { return load(e, part); });
      }
    });
  });
  const State wanted = after_steps(wave(), Nonlinear::partitioned);
  for (const Nonlinear nonlinear : {Nonlinear::partitioned, Nonlinear::newton}) {
    CHECK(distance(after_steps(bare, nonlinear), wanted) < 1e-11);
  }
}

TEST_CASE("any linear pieces give one answer with both solvers, whatever their patterns") {
  std::mt19937 random(4);
  for (int trial = 0; trial < 4; ++trial) {
    Problem problem = wave(3);
    problem.added_terms.emplace_back([seed = random()](const Discretisation& d, Terms& terms) {
      std::mt19937 pick(seed);
      const auto any = [&] {
        const auto component = static_cast<int>(pick() % 3);
        return pick() % 2 == 0 ? Unknown::u(component) : Unknown::b(component);
      };
      const SharedMatrix diagonal = keep_matrix(SparseMatrix(d.mass.diagonal().asDiagonal()));
      for (int k = 0; k < 12; ++k) {
        terms.linear.push_back(
            {any(), any(), uniform(pick, -3, 3), k % 2 == 0 ? diagonal : borrow_matrix(d.mass)});
      }
    });
    const State by_newton = after_steps(problem, Nonlinear::newton);
    CHECK(distance(after_steps(problem, Nonlinear::partitioned), by_newton) < 1e-11);
    CHECK(distance(after_steps(wave(3), Nonlinear::newton), by_newton) > 1e-2);
  }
}

TEST_CASE("a quadratic term is solved from its Jacobian alone, and by Newton's method only") {
  // u₁′ + u₁² = 0 for a uniform flow, which from 1 falls as 1 / (1 + t).
  Problem problem{.mesh = structured_mesh({}, 3, 3), .physics = {}, .periodic = {0, 1}};
  problem.added_terms.emplace_back([](const Discretisation& d, Terms& terms) {
    terms.quadratic.emplace_back([&d](const Vector& x) {
      const SparseMatrix times_u = d.mass * x.head(d.space.size()).asDiagonal();
      return Pieces{{Unknown::u(0), Unknown::u(0), 2, keep_matrix(times_u)}};
    });
  });
  Simulation simulation(problem, {.nonlinear = Nonlinear::newton});
  const Field stream = [](const Vector2&, double) { return elsasser({1, 0, 0}, {0, 0, 0}); };
  History history = start_at(0, interpolate(simulation.discretisation(), stream, 0));
  simulation.run(history, 1, ConstantSteps(0.02));
  CHECK(velocity(history.now().z)[5] == near(0.5, 1e-4));
  CHECK(history.iterations <= 3 * history.steps);
  check_says(refusal([&] { Simulation(problem, Method::paper()); }), "needs Newton");
}

TEST_CASE("a piece that does not fit its place is refused") {
  const auto complaint = [](Unknown equation, Unknown unknown) {
    Problem problem = wave();
    problem.added_terms.emplace_back([=](const Discretisation& d, Terms& terms) {
      terms.linear.push_back({equation, unknown, 1, borrow_matrix(d.mass)});
    });
    return refusal([&] { Simulation(problem, {.nonlinear = Nonlinear::newton}); });
  };
  check_says(complaint(Unknown::u(2), Unknown::u(0)), "component");
  check_says(complaint(Unknown::u(0), Unknown::p()), "a column for each node");
}
