// Relations that hold for any outline and any walls. ELSA_DRAWS=100 takes more of each.
#include <Eigen/SparseCholesky>
#include <cmath>
#include <numbers>

#include "fem/edge.hpp"
#include "fem/mesh/delaunay.hpp"
#include "mhd/measure/balance.hpp"
#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"
#include "mhd/stability/modes.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

void for_each_draw(int usual, const std::function<void(std::mt19937&)>& check) {
  const char* asked = std::getenv("ELSA_DRAWS");
  for (int seed = 0; seed < (asked != nullptr ? std::stoi(asked) : usual); ++seed) {
    INFO("seed ", seed);
    std::mt19937 random(seed);
    check(random);
  }
}

/// A polygon about the origin. The first `split` of its sides are one part, and the rest the next.
std::vector<Corner> random_loop(std::mt19937& random, int sides, double radius, int part,
                                int split) {
  std::vector<Corner> loop;
  for (int k = 0; k < sides; ++k) {
    const double angle = 2 * std::numbers::pi * (k + uniform(random, 0, 0.2)) / sides;
    loop.push_back({radius * uniform(random, 0.7, 1.3) * Vector2(std::cos(angle), std::sin(angle)),
                    k < split ? part : part + 1});
  }
  return loop;
}

/// Two parts outside, and a hole.
Mesh random_domain(std::mt19937& random) {
  const Outline outline{{random_loop(random, 5, 1, 0, 2), random_loop(random, 3, 0.25, 2, 3)},
                        {{"first", 1}, {"second", 2}, {"hole", 3}}};
  return delaunay_mesh(outline, {[](const Vector2&) { return 0.2; }});
}

BoundaryCondition wall_of(double conductance) {
  if (conductance == 0) return {.magnetic = MagneticWall::insulating};
  return {.magnetic = MagneticWall::conducting,
          .conductance = conductance < HUGE_VAL ? std::optional(conductance) : std::nullopt};
}

BoundaryCondition random_wall(std::mt19937& random) {
  const double thin = std::pow(10, uniform(random, -1.5, 0));
  return wall_of(std::array{0.0, thin, HUGE_VAL}.at(random() % 3));
}

Field stirring_force() {
  return [](const Vector2& x, double) {
    return elsasser({x.y(), 0.3 - x.x() * x.x(), 1 + x.x()}, {0, 0, 0});
  };
}

Solution marched(const Problem& problem, const Field& initial = nullptr) {
  Simulation simulation(problem,
                        {.scheme = SchemeKind::backward_euler, .tolerance = 1e-8, .step = 0.1});
  simulation.start(initial, 0);
  while (simulation.time() < 0.2) simulation.step(0.2);
  return simulation.solution();
}

/// The least λ over zero of −Δψ = λ ψ, with ψ = 0 on perfect conductors and ∂ψ/∂n = c λ ψ on the
/// rest.
double slowest_decay_of_psi(const Discretisation& d) {
  const auto conductance = [&](const BoundaryEdge& edge) {
    return d.problem.condition(edge.part).conductance_in_plane().value_or(0);
  };
  const SparseMatrix weight =
      d.mass + assemble_edges(d.mesh, d.mesh.boundary, [&](const BoundaryEdge& edge) {
        Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
        for (const EdgePoint& q : edge_quadrature(d.mesh, edge))
          m += q.weight * q.phi * q.phi.transpose();
        return Eigen::Matrix3d(conductance(edge) < HUGE_VAL ? conductance(edge) * m : 0 * m);
      });
  Eigen::SparseMatrix<double> shifted = d.stiffness + 0.01 * weight;
  Vector constant = Vector::Ones(d.space.size());
  for (const BoundaryEdge& edge : d.mesh.boundary) {
    if (conductance(edge) < HUGE_VAL) continue;
    for (const int node : edge_nodes(d.mesh, edge)) shifted.coeffRef(node, node) = 1e30;
    constant.setZero();
  }
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(shifted);
  Vector psi = interpolate(d.space, [](const Vector2& x) { return 1 + x.x() + 0.7 * x.y(); });
  for (int k = 0; k < 500; ++k) {
    if (!constant.isZero())
      psi.array() -= constant.dot(weight * psi) / constant.dot(weight * constant);
    psi = solver.solve(weight * psi).normalized();
  }
  return psi.dot(d.stiffness * psi) / psi.dot(weight * psi);
}

}  // namespace

TEST_CASE("random walls: without a flow, b decays as the scalar problem for psi says") {
  for_each_draw(4, [](std::mt19937& random) {
    Problem problem{.mesh = random_domain(random), .physics = {1e3, 1}};
    problem.boundary = {random_wall(random), random_wall(random), random_wall(random)};
    const auto d = std::make_shared<Discretisation>(problem);
    const ModeSearch found = find_modes({d, 0, interpolate(*d, nullptr, 0)}, 1);
    CHECK(-found.modes.at(0).rate.real() == near(slowest_decay_of_psi(*d), 5e-3));
  });
}

TEST_CASE("random walls: a thin wall tends to the insulator and to the conductor") {
  for_each_draw(1, [](std::mt19937& random) {
    Problem problem{.mesh = random_domain(random),
                    .physics = {0.3, 1, {1, 2}},
                    .forcing = stirring_force(),
                    .components = 3};
    const BoundaryCondition other = random_wall(random);
    const auto energies_with = [&](double conductance) {
      problem.boundary = {wall_of(conductance), other, wall_of(conductance)};
      const Solution last = marched(problem);
      return energies(*last.d, last.z);
    };
    for (const auto& [thin, limit] : {std::pair{1e-6, 0.0}, {1e6, HUGE_VAL}}) {
      const Energies found = energies_with(thin);
      const Energies wanted = energies_with(limit);
      CHECK(found.kinetic == near(wanted.kinetic, 5e-3));
      CHECK(found.magnetic_induced == near(wanted.magnetic_induced, 1e-2));
    }
  });
}

TEST_CASE("random walls: the energy balance closes") {
  for_each_draw(2, [](std::mt19937& random) {
    Problem problem{.mesh = random_domain(random),
                    .physics = {0.3, 1, {1, 2}},
                    .forcing = stirring_force(),
                    .components = 3};
    problem.boundary = {random_wall(random), random_wall(random), random_wall(random)};
    if (random() % 2 == 0) problem.boundary[2].type = BoundaryType::slip;
    Simulation simulation(problem, {.tolerance = 1e-10, .step = 0.05, .damp_ringing = false});
    simulation.start(nullptr, 0);
    const Discretisation& d = simulation.discretisation();
    EnergyBalance balance = begin_balance(d, simulation.solution().z);
    while (simulation.time() < 0.1) {
      simulation.step(0.1);
      const double residual = update_balance(balance, simulation).value_or(1);
      CHECK(std::abs(residual) < 1e-8 * balance.supplied);
    }
  });
}

TEST_CASE("random walls: a channel is the same flow from a frame that moves along it") {
  for_each_draw(20, [](std::mt19937& random) {
    const auto along = [&] { return Vector3(uniform(random, -1, 1), 0, uniform(random, -1, 1)); };
    const auto uniform_flow = [](const Vector3& u) -> Field {
      return [u](const Vector2&, double) { return elsasser(u, {0, 0, 0}); };
    };
    Problem problem{
        .mesh = structured_mesh({}, 2, 8),
        .physics = {0.5, std::pow(10, uniform(random, -1, 2)), {uniform(random, -2, 2), 3}},
        .periodic = {0},
        .components = 3};
    problem.boundary = {random_wall(random), {}, random_wall(random), {}};
    const Vector3 top = along();
    const auto seen_with = [&](const Vector3& frame) {
      problem.boundary[0].value = uniform_flow(frame);
      problem.boundary[2].value = uniform_flow(frame + top);
      const Solution last = marched(problem, uniform_flow(frame));
      return combine(1, last.z, -1, interpolate(*last.d, uniform_flow(frame), 0));
    };
    const State change = combine(1, seen_with(along()), -1, seen_with(Vector3::Zero()));
    for (const Vector& z : change) CHECK(z.lpNorm<Eigen::Infinity>() < 2e-3);
  });
}
