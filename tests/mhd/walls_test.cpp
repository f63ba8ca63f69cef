// Energy with every kind of wall, applied field and triangle.
#include <cmath>

#include "fem/mesh/curved.hpp"
#include "mhd/measure/balance.hpp"
#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// A square, tilted so that no normal lies along an axis; or a quarter of a ring.
Mesh domain(bool curved) {
  Mesh mesh = structured_mesh({}, 4, 4);
  const auto map = [&](const Vector2& x) -> Vector2 {
    if (curved) return (1 + x.x()) * Vector2(std::cos(1.5 * x.y()), std::sin(1.5 * x.y()));
    return {1 + 0.8 * x.x() - 0.6 * x.y(), 0.6 * x.x() + 0.8 * x.y()};
  };
  std::vector<Vector2> middles = edge_middles(mesh);
  for (Vector2& x : middles) x = map(x);
  for (Vector2& x : mesh.vertices) x = map(x);
  curve_edges(mesh, middles);
  return mesh;
}

Problem problem_in(Mesh mesh, const Physics& physics) {
  Problem problem{.mesh = std::move(mesh), .physics = physics, .components = 3};
  problem.varying_b0 = [](const Vector2& x) -> Vector2 {
    return Vector2(-x.y(), x.x()) / x.squaredNorm();
  };
  return problem;
}

struct Energy {
  double residual = 0;  ///< the largest of the balance, over E₀
  double left = 0;      ///< E / E₀ at the end
  double kinetic = 0;   ///< at the end, over that at the start
};

Energy follow_energy(const Problem& problem, Nonlinear nonlinear) {
  Simulation simulation(problem, {.nonlinear = nonlinear, .tolerance = 1e-13});
  const Discretisation& d = simulation.discretisation();
  const Field stir = [](const Vector2& x, double) {
    return elsasser({std::sin(3 * x.y()), x.x() * x.x(), x.y()},
                    {x.y() * x.x(), std::cos(3 * x.x()), 1 - x.x()});
  };
  simulation.start(stir, 0);
  const Energies start = energies(d, simulation.solution().z);
  EnergyBalance balance = begin_balance(d, simulation.solution().z);
  Energy energy;
  simulation.set_steps(std::make_unique<ConstantSteps>(0.02));
  while (simulation.time() < 0.2) {
    simulation.step(0.2);
    const double residual = update_balance(balance, simulation).value_or(1);
    energy.residual = std::max(energy.residual, std::abs(residual) / start.elsasser());
  }
  const Energies end = energies(d, simulation.solution().z);
  return {energy.residual, end.elsasser() / start.elsasser(), end.kinetic / start.kinetic};
}

}  // namespace

TEST_CASE("without diffusion, curved triangles keep the energy, in a field that varies too") {
  const Problem problem = problem_in(domain(true), {0, 0, {0.5, 0.2}});
  REQUIRE(problem.mesh.is_curved());
  for (const Nonlinear nonlinear : {Nonlinear::partitioned, Nonlinear::newton}) {
    const Energy energy = follow_energy(problem, nonlinear);
    CHECK(energy.left == near(1, 1e-12));
    CHECK(std::abs(energy.kinetic - 1) > 0.01);
  }
}

TEST_CASE("the energy balance closes with each kind of straight, closed wall, and a drag") {
  using enum BoundaryType;
  using enum MagneticWall;
  const std::vector<BoundaryCondition> kinds{
      {value},
      {.type = value, .magnetic = conducting},
      {.type = value, .magnetic = insulating},
      {.type = slip, .magnetic = conducting},
      {.type = slip, .magnetic = insulating},
      {.type = slip, .magnetic = conducting, .conductance = 0.3},
      {.type = value, .magnetic = conducting, .conductance = 0}};
  Problem problem = problem_in(domain(false), {0.05, 0.1, {0.5, 0.2}});
  problem.drag = [](const Vector2& x) { return x.x(); };
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    for (std::size_t j = i; j < kinds.size(); ++j) {
      INFO(i, " beside ", j);
      problem.boundary = {kinds[i], kinds[j], kinds[j], kinds[i]};
      const Energy energy = follow_energy(problem, Nonlinear::newton);
      CHECK(energy.residual < 1e-12);
      CHECK(energy.left < 0.95);
    }
  }
}

TEST_CASE("the library refuses the partitioned iteration for a magnetic wall") {
  Problem problem{structured_mesh({}, 2, 2), {1, 1}};
  problem.boundary = {{.magnetic = MagneticWall::insulating}};
  check_says(refusal([&] { const Simulation simulation(problem, Method::paper()); }), "Newton");
}
