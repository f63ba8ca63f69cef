#include "mhd/measure/scales.hpp"

#include <algorithm>
#include <cmath>

#include "fem/norms.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

double rounding_after(const Discretisation& d, const State& pressures, const State& load,
                      const State& z, double tau) {
  const double domain = area(d.mesh);
  const auto largest = [](const State& groups) {
    double size = 0;
    for (const Vector& group : groups) size = std::max(size, group.lpNorm<Eigen::Infinity>());
    return size;
  };
  // A pressure is rounded at its full size, and its gradient is taken over one cell.
  double force = largest(pressures) * std::sqrt(d.mesh.cell_count());
  for (std::size_t s = 0; s < std::min<std::size_t>(2, load.size()); ++s)
    force += load[s].lpNorm<1>() / std::sqrt(domain) / 2;
  const double moved = force / (2 / tau + d.problem.physics.nu / domain);
  return 1e-11 * std::max(l2_norm(d, z[plus]), l2_norm(d, z[minus])) + 1e-14 * moved;
}

/// What diffusion acts on. The whole gradient of b is not square integrable at a sharp place.
double weighted_gradient_norm(const Discretisation& d, const Vector& b) {
  const double in_plane = integrate(d.mesh, [&](int cell, const QuadraturePoint& q) {
    const LocalVectorField local = local_vector_field(d.space, cell, b);
    return std::pow(local.curl(q), 2) +
           std::pow(divergence_weight(d, cell, q) * local.divergence(q), 2);
  });
  return std::hypot(std::sqrt(in_plane), gradient_norm(d, b.tail(b.size() - 2L * d.space.size())));
}

}  // namespace

State physical_fields(const State& z) {
  State fields{velocity(z), induced_field(z)};
  if (z.size() > temperature_group) fields.push_back(z[temperature_group]);
  return fields;
}

const char* field_name(int field) { return std::array{"u", "b", "T"}.at(field); }

double field_scale(const Discretisation& d, int field, const Vector& values) {
  if (field != temperature_group) return l2_norm(d, values);
  const Vector departure = values.array() - mean(d.mesh, d.space, values);
  return std::max(l2_norm(d, departure), 1e-7 * l2_norm(d, values));
}

double diffusivity(const Problem& problem, int field) {
  if (field == temperature_group) return problem.heat ? problem.heat->kappa : 0;
  return field == 0 ? problem.physics.nu : problem.physics.nu_m;
}

double free_fall_speed(const Discretisation& d, const State& z) {
  if (!d.problem.heat || !d.problem.heat->buoyancy) return 0;
  const double contrast = z[temperature_group].maxCoeff() - z[temperature_group].minCoeff();
  Vector2 lift = Vector2::Zero();
  for (int cell = 0; cell < d.mesh.cell_count(); cell += 1 + d.mesh.cell_count() / 20) {
    const Vector2 x = Element(d.mesh, cell).position(Vector3::Constant(1.0 / 3));
    lift = lift.cwiseMax(d.problem.heat->buoyancy(x).head<2>().cwiseAbs());
  }
  return std::sqrt(lift.dot(side_lengths(d.mesh)) * contrast);
}

double slowest_diffusion(const Discretisation& d) {
  double least = 0;
  for (int field = 0; field < field_count(d.problem); ++field) {
    const double own = diffusivity(d.problem, field);
    if (own > 0 && (least == 0 || own < least)) least = own;
  }
  return least / std::pow(side_lengths(d.mesh).maxCoeff(), 2);
}

double gradient_scale(const Discretisation& d, int field, const Vector& v) {
  const bool is_weighted = field == 1 && d.divergence_weights.size() > 0;
  return is_weighted ? weighted_gradient_norm(d, v) : gradient_norm(d, v);
}

double step_stiffness(const Discretisation& d, int field, const Vector& v, double tau) {
  const double size = l2_norm(d, v);
  if (size == 0) return 0;
  return diffusivity(d.problem, field) * tau * std::pow(gradient_scale(d, field, v) / size, 2);
}

double rounding_level(const Discretisation& d, const MhdSystem& system, const State& z,
                      double tau) {
  return rounding_after(d, system.pressures(), system.load(), z, tau);
}

double rounding_level(const Solution& solution) {
  const SolvedEquation& solved = solution.solved;
  return rounding_after(*solution.d, solved.pressures, solved.load, solution.z, solved.tau);
}

double rounding_in_field(const Discretisation& d, int field, const State& z, double level) {
  return field == temperature_group ? 1e-12 * l2_norm(d, z[field]) : level;
}

}  // namespace elsa
