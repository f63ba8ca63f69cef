// A new term that couples u and b: a field B normal to the plane, through a layer in which u goes
// as cos kz and b as sin kz. Then B ∂/∂z gives u′ = ω b and b′ = −ω u, with ω = kB.
#include <cstdio>

#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"
#include "mhd/terms.hpp"

using namespace elsa;

namespace {

constexpr double omega = 2;

void add_normal_field(const Discretisation& d, Terms& terms) {
  const SharedMatrix mass = borrow_matrix(d.mass);
  for (const int c : {0, 1}) {
    terms.linear.push_back({Unknown::u(c), Unknown::b(c), -omega, mass});  // −ω (b, v) beside u′
    terms.linear.push_back({Unknown::b(c), Unknown::u(c), +omega, mass});  // +ω (u, v) beside b′
  }
}

}  // namespace

int main() {
  Problem problem{.mesh = structured_mesh({}, 4, 4), .physics = {}, .periodic = {0, 1}};
  problem.added_terms.emplace_back(add_normal_field);

  // A uniform u makes a standing Alfvén wave: u = cos ωt and b = −sin ωt.
  const Field uniform = [](const Vector2&, double) { return elsasser({1, 0, 0}, {0, 0, 0}); };
  for (const Nonlinear solver : {Nonlinear::partitioned, Nonlinear::newton}) {
    Simulation simulation(problem, {.nonlinear = solver, .tolerance = 1e-10, .step = 0.005});
    simulation.start(uniform, 0);
    while (simulation.time() < 0.5) simulation.step(0.5);
    const State& z = simulation.solution().z;
    std::printf("%s: u = %.4f, b = %.4f\n", solver == Nonlinear::newton ? "Newton" : "PIM",
                velocity(z)[0], induced_field(z)[0]);
  }
  std::printf("exact: u = %.4f, b = %.4f\n", std::cos(omega * 0.5), -std::sin(omega * 0.5));
}
