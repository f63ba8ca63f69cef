// Lesson 3: −Δu = f on the unit square, with u given on its boundary.
#include <numbers>

#include "fem/assembly.hpp"
#include "fem/forms.hpp"
#include "fem/norms.hpp"
#include "fem/solve/linear_system.hpp"
#include "notes/lessons/lesson.hpp"

using namespace elsa;
using std::cos, std::sin, std::numbers::pi;

namespace {

struct Solution {
  ScalarFunction u;
  VectorFunction gradient;
  ScalarFunction f;
};

Solution hill() {
  const auto u = [](const Vector2& x) { return sin(pi * x[0]) * sin(pi * x[1]); };
  const auto gradient = [](const Vector2& x) -> Vector2 {
    return pi * Vector2(cos(pi * x[0]) * sin(pi * x[1]), sin(pi * x[0]) * cos(pi * x[1]));
  };
  return {u, gradient, [u](const Vector2& x) { return 2 * pi * pi * u(x); }};
}

/// The real part of (x + iy)ᵖ, for which Δu = 0.
Solution power(double p) {
  const auto z = [](const Vector2& x) { return std::complex(x[0], x[1]); };
  const auto gradient = [=](const Vector2& x) {
    const std::complex slope = p * std::pow(z(x), p - 1);
    return Vector2(slope.real(), -slope.imag());
  };
  return {[=](const Vector2& x) { return std::pow(z(x), p).real(); }, gradient,
          [](const Vector2& /*x*/) { return 0.0; }};
}

Vector solve_poisson(const Mesh& mesh, const Space& space, const Solution& exact) {
  const SparseMatrix k = assemble(mesh, Pattern(space, space), stiffness);
  const Vector f = assemble(mesh, space, [&](const Element& e) { return load(e, exact.f); });
  Constraints walls(space.size());
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int node : edge_nodes(mesh, edge)) walls.fix(node);
  }
  return solve_once({{&k}}, walls, f, interpolate(space, exact.u));
}

void draw_with_error(const Mesh& mesh, const Space& space, const Vector& u, const Solution& exact) {
  const auto value = [&](int cell, const QuadraturePoint& q) {
    return value_at(space, u, cell, q);
  };
  const auto error = [&](int cell, const QuadraturePoint& q) {
    return value(cell, q) - exact.u(q.x);
  };
  draw(Picture{"3-solution", "The solution for n = 4", value, u}, mesh, lesson_folder());
  draw(Picture{"3-error", "Its error", error}, mesh, lesson_folder());
}

void experiment(const Solution& exact, int finest) {
  Curve l2{.label = "L² error", .stroke = Stroke::points};
  Curve h1{.label = "H¹ error", .stroke = Stroke::points};
  for (int n = 4; n <= finest; n *= 2) {
    const Mesh mesh = structured_mesh({}, n, n);
    const Space space = quadratic_space(mesh);
    const Vector u = solve_poisson(mesh, space, exact);
    l2.add(n, l2_distance(mesh, space, u, exact.u));
    h1.add(n, h1_distance(mesh, space, u, exact.gradient));
    fmt::print("n = {:2}: L2 error {:.2e}, H1 error {:.2e}\n", n, l2.y.back(), h1.y.back());
    if (n == 4) draw_with_error(mesh, space, u, exact);
  }
  draw(Plot{"3-errors", "Poisson with P2", "n", "error", Axes::log_log, {l2, h1}}, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  int finest = 32;
  double p = 0;
  CommandLine flags("3-poisson", "Solves Poisson's equation on finer and finer meshes.", "");
  flags.add_integer("--finest", finest, 4, 256, "the most cells a side");
  flags.add_positive("--power", p, "take the real part of (x + iy) to this power for u");
  return run_lesson(flags, argc, argv, [&] { experiment(p > 0 ? power(p) : hill(), finest); });
}
