#include "fem/norms.hpp"

#include <cmath>

#include "fem/assembly.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {

double value_at(const Space& space, const Vector& field, int cell, const QuadraturePoint& q) {
  if (space.per_cell == 3) return q.psi.dot(local_values<3>(space, cell, field));
  return q.phi.dot(local_values(space, cell, field));
}

double l2_distance(const Mesh& mesh, const Space& space, const Vector& field,
                   const ScalarFunction& f) {
  return std::sqrt(integrate(mesh, [&](int cell, const QuadraturePoint& q) {
    return std::pow(value_at(space, field, cell, q) - f(q.x), 2);
  }));
}

double h1_distance(const Mesh& mesh, const Space& space, const Vector& field,
                   const VectorFunction& gradient) {
  return std::sqrt(integrate(mesh, [&](int cell, const QuadraturePoint& q) {
    const Vector2 computed = q.grad_phi.transpose() * local_values(space, cell, field);
    return (computed - gradient(q.x)).squaredNorm();
  }));
}

double mean(const Mesh& mesh, const Space& space, const Vector& field) {
  const auto value = [&](int cell, const QuadraturePoint& q) {
    return value_at(space, field, cell, q);
  };
  std::array<double, 2> halves{};
  run_both([&](int half) { halves[half] = integrate_half(mesh, half, 0.0, value); });
  return (halves[0] + halves[1]) / area(mesh);
}

}  // namespace elsa
