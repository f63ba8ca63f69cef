// In the plane a wall can fix one component of b. If both are given, the multiplier r of div b = 0
// takes up the excess. It should be zero, and its gradient acts on b as an electric field would.
#include "mhd/measure/symptoms.hpp"

#include "fem/norms.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

/// The L² norms of r and of the two parts of the electric field, νₘ j and at most |u| |B|.
Vector3 electric_sizes(const Solution& solution) {
  const Discretisation& d = *solution.d;
  const State& z = solution.z;
  const State& pressures = solution.solved.pressures;
  const Vector b0 = applied_field(d, solution.t);
  const Vector u = velocity(z);
  const Vector b = induced_field(z);
  Vector r = (pressures[plus] - pressures[minus]) / 2;
  if (!d.boundary.is_open(1)) r.array() -= mean(d.mesh, d.pressure_space, r);
  const auto squares = [&](int cell, const QuadraturePoint& q) {
    const LocalVectorField field = local_vector_field(d.space, cell, b);
    const double strength = (applied_field(d, b0, cell, q).head<2>() + field.value(q)).norm();
    return Vector3(Vector3(value_at(d.pressure_space, r, cell, q),
                           d.problem.physics.nu_m * field.curl(q),
                           local_vector_field(d.space, cell, u).value(q).norm() * strength)
                       .cwiseAbs2());
  };
  Vector3 sums = Vector3::Zero();
  for (const int half : {0, 1})
    sums += integrate_half<Vector3>(d.mesh, half, Vector3::Zero(), squares);
  return sums.cwiseSqrt();
}

}  // namespace

std::optional<double> excess_of_multiplier(const Solution& solution, double rounding) {
  const Discretisation& d = *solution.d;
  if (d.boundary.edges(BoundaryType::value, 1).empty() || d.problem.physics.nu_m == 0 ||
      l2_norm(d, induced_field(solution.z).head(2 * d.space.size())) < 1e4 * rounding)
    return std::nullopt;
  const Vector3 sizes = electric_sizes(solution);
  if (sizes[0] > 0.1 * sizes[1] && sizes[0] > 0.02 * sizes[2]) return sizes[0] / sizes[1];
  return std::nullopt;
}

}  // namespace elsa
