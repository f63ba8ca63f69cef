// Lesson 3: −Δu = f on the unit square, with u = 0 on its boundary.
#include <fmt/format.h>

#include <numbers>

#include "apps/draw/plot.hpp"
#include "fem/assembly.hpp"
#include "fem/forms.hpp"
#include "fem/linear_system.hpp"
#include "fem/norms.hpp"

using namespace elsa;
using std::cos, std::sin, std::numbers::pi;

namespace {

double exact(const Vector2& x) { return sin(pi * x[0]) * sin(pi * x[1]); }
double source(const Vector2& x) { return 2 * pi * pi * exact(x); }
Vector2 gradient(const Vector2& x) {
  return pi * Vector2(cos(pi * x[0]) * sin(pi * x[1]), sin(pi * x[0]) * cos(pi * x[1]));
}

Vector solve_poisson(const Mesh& mesh, const Space& space) {
  const SparseMatrix k = assemble(mesh, Pattern(space, space), stiffness);  // (∇u, ∇v)
  const Vector f =
      assemble(mesh, space, [](const Element& e) { return load(e, source); });  // (f, v)
  Constraints walls(space.size());
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int node : edge_nodes(mesh, edge)) walls.fix(node);
  }
  return solve_once({{&k}}, walls, f, Vector::Zero(space.size()));
}

}  // namespace

int main(int /*argc*/, char** argv) {
  Curve l2{"L² error"};
  Curve h1{"H¹ error"};
  for (const int n : {4, 8, 16, 32}) {
    const Mesh mesh = structured_mesh({}, n, n);
    const Space space = quadratic_space(mesh);
    const Vector u = solve_poisson(mesh, space);
    l2.add(n, l2_distance(mesh, space, u, exact));
    h1.add(n, h1_distance(mesh, space, u, gradient));
    fmt::print("n = {:2}: L2 error {:.2e}, H1 error {:.2e}\n", n, l2.y.back(), h1.y.back());
  }
  draw(Plot{"3-poisson", "Poisson with P2", "n", "error", Axes::log_log, {l2, h1}},
       Path(argv[0]).parent_path());
}
