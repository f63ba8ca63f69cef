#include <cmath>

#include "fem/mesh/delaunay.hpp"
#include "fem/norms.hpp"
#include "mhd/exact/exact.hpp"
#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

constexpr int right = 1;
constexpr int top = 2;
constexpr int left = 3;

Field flow(const std::function<Vector2(const Vector2&)>& u) {
  return [u](const Vector2& x, double) { return elsasser({u(x).x(), u(x).y(), 0}, {0, 0, 0}); };
}

Problem box(int n = 4) {
  Problem problem{structured_mesh({}, n, n), {0.1, 0.05}};
  problem.boundary.resize(4);
  return problem;
}

/// After two steps from the exact field.
double error_after_steps(Simulation& simulation, const Field& exact) {
  const Discretisation& d = simulation.discretisation();
  History history = start_at(0, project(d, interpolate(d, exact, 0), 0));
  simulation.run(history, 0.1, ConstantSteps(0.05));
  const Errors error = errors(d, history.now().z, exact, 0.1);
  return error.u + error.b;
}

double largest_discrete_divergence(const Discretisation& d, const Vector& z) {
  const int n = d.space.size();
  return (d.divergence[0] * z.head(n) + d.divergence[1] * z.segment(n, n))
      .lpNorm<Eigen::Infinity>();
}

}  // namespace

TEST_CASE("a lid's corners are at rest, so that it does not leak") {
  Problem problem = box();
  problem.boundary[top].value = flow([](const Vector2&) { return Vector2(1, 0); });
  const Discretisation d(problem);
  const State g = d.boundary.values(0);
  for (int i = 0; i < d.space.size(); ++i) {
    const Vector2& x = d.space.nodes[i];
    CHECK(g[plus][i] == (x.y() == 1 && x.x() > 0 && x.x() < 1 ? 1 : 0));
  }
}

TEST_CASE("net flux from interpolation is corrected, and real net flux is refused") {
  Problem problem = box();
  problem.boundary[left].value =
      flow([](const Vector2& x) { return Vector2(x.y() < 0.3 ? 1 : 0, 0); });
  problem.boundary[right].value = flow([](const Vector2&) { return Vector2(0.3, 0); });
  const Discretisation d(problem);
  CHECK(largest_discrete_divergence(d, project(d, interpolate(d, nullptr, 0), 0)[plus]) < 1e-14);

  problem.boundary[right].value = flow([](const Vector2&) { return Vector2(0.31, 0); });
  check_says(refusal([&] { return Discretisation(problem).boundary.values(0); }),
             "u have a net outward flux");
}

TEST_CASE("Poiseuille flow leaves through an outflow, at zero pressure") {
  const Field exact = flow([](const Vector2& x) { return Vector2(x.y() * (1 - x.y()), 0); });
  Problem problem = box();
  problem.boundary[left].value = exact;
  problem.boundary[right].type = BoundaryType::outflow;
  Simulation simulation(problem, {.tolerance = 1e-12});
  CHECK(error_after_steps(simulation, exact) < 1e-11);
  const Discretisation& d = simulation.discretisation();
  const Vector p = total_pressure(d, {.pressures = simulation.system().pressures()});
  CHECK(l2_distance(d.mesh, d.pressure_space, p,
                    [](const Vector2& x) { return 0.2 * (1 - x.x()); }) < 1e-10);
}

TEST_CASE("a shear layer slips along a wall in any direction") {
  for (const double angle : {0.0, 0.5, std::atan(1.0), 2.0}) {
    const Vector2 along(std::cos(angle), std::sin(angle));
    const ExactSolution exact = exact_solution([&]<class Number>(Number x, Number y, Number) {
      const Number height =
          along.x() * y - along.y() * x;  // over the slip wall, where the slope is zero
      const Number speed = 1 + height * height;
      return Flow<Number>{.u = {along.x() * speed, along.y() * speed},
                          .b = {0.5 * along.x() * speed, 0.5 * along.y() * speed}};
    });
    Mesh mesh = structured_mesh({}, 4, 4);
    for (Vector2& v : mesh.vertices) v = v.x() * along + v.y() * Vector2(-along.y(), along.x());
    Problem problem = manufactured_problem(mesh, {0.1, 0.05, along}, exact);
    problem.boundary[0] = {BoundaryType::slip};
    Simulation simulation(problem, {.tolerance = 1e-12});
    CHECK(error_after_steps(simulation, exact.field) < 1e-10);
  }
}

TEST_CASE("slip is refused across B0 and on a curve") {
  Problem problem = box();
  problem.boundary[top].type = BoundaryType::slip;
  problem.physics.b0 = {0, 1};
  check_says(refusal([&] { return Discretisation(problem).field_size(); }),
             "b0 crosses the slip wall \"top\"");
  problem.physics.b0 = {0, 0};
  for (Vector2& v : problem.mesh.vertices) v.y() *= 1 + 0.2 * v.x() * v.x();
  check_says(refusal([&] { return Discretisation(problem).field_size(); }), "straight walls");
}

TEST_CASE("the four corners of a doubly periodic mesh are one node, for pressure too") {
  Problem problem = box();
  problem.periodic = {0, 1};
  const Discretisation d(problem);
  const Constraints& constraints = d.boundary.constraints();
  for (const int corner : {4, 20, 24}) {
    for (const int offset : {0, d.field_size()})
      CHECK(constraints.resolve(offset + corner).root == constraints.resolve(offset).root);
  }
  CHECK(!constraints.is_fixed(0));
}

TEST_CASE("the third component is carried and diffused, by PIM and by Newton's method") {
  const ExactSolution exact = exact_solution([]<class Number>(Number x, Number y, Number t) {
    return Flow<Number>{.u = {y * y, x, x * y + t}, .b = {x, -y, x * x - t * y}, .p = x};
  });
  Problem problem = manufactured_problem(delaunay_mesh(Rectangle{}, 4), {0.1, 0.05, {1, 2}}, exact);
  problem.components = 3;
  for (const Nonlinear nonlinear : {Nonlinear::partitioned, Nonlinear::newton}) {
    Simulation simulation(problem, {.nonlinear = nonlinear, .tolerance = 1e-12});
    CHECK(error_after_steps(simulation, exact.field) < 1e-10);
  }
}

TEST_CASE(
    "a gradient force moves the fluid with Taylor-Hood elements, and not with Scott-Vogelius") {
  Problem problem = box();
  problem.forcing = flow([](const Vector2& x) -> Vector2 { return 4000 * x.array().cube(); });
  const Field rest = flow([](const Vector2&) { return Vector2(0, 0); });
  Simulation taylor_hood(problem, {.solver = SolverKind::direct});
  CHECK(error_after_steps(taylor_hood, rest) > 0.01);

  problem.elements = Elements::scott_vogelius;
  Simulation scott_vogelius(problem, {.solver = SolverKind::direct});
  CHECK(error_after_steps(scott_vogelius, rest) < 1e-12);

  // The field is the pressure's round-off, and even that is free of divergence.
  const Discretisation& d = scott_vogelius.discretisation();
  History history = start_at(0, interpolate(d, rest, 0));
  scott_vogelius.run(history, 0.1, ConstantSteps(0.05));
  const Vector& noise = history.now().z[plus];
  CHECK(divergence_norm(d, noise) <= 1e-6 * l2_norm(d, noise));

  const Field swirl = flow([](const Vector2& x) { return Vector2(x.y(), x.x() * x.y()); });
  const Vector z = project(d, interpolate(d, swirl, 0), 0)[plus];
  CHECK(l2_norm(d, z) > 0.01);
  CHECK(divergence_norm(d, z) < 1e-12);
}
