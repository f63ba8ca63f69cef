// In the plane a wall can fix one component of b. If both are given, the multiplier r of div b = 0
// takes up the excess. It should be zero, and its gradient acts on b as an electric field would.
#include "apps/run/walls.hpp"

#include <fmt/format.h>

#include <cmath>

#include "apps/base/warnings.hpp"
#include "fem/norms.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

/// The L² norms of r and of the two parts of the electric field, νₘ j and at most |u| |B|.
Vector3 electric_sizes(const Discretisation& d, const State& z, const State& pressures) {
  const Vector u = velocity(z);
  const Vector b = induced_field(z);
  Vector r = (pressures[plus] - pressures[minus]) / 2;
  if (!d.boundary.is_open(1)) r.array() -= mean(d.mesh, d.pressure_space, r);
  const auto squares = [&](int cell, const QuadraturePoint& q) {
    const LocalVectorField field = local_vector_field(d.space, cell, b);
    const double strength = (applied_field(d, cell, q).head<2>() + field.value(q)).norm();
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

/// ‖r‖ over ‖νₘ j‖, if it is large enough to matter.
std::optional<double> excess_of_multiplier(const Discretisation& d, const State& z,
                                           const State& pressures, double rounding) {
  if (d.boundary.edges(BoundaryType::value, 1).empty() || d.problem.physics.nu_m == 0 ||
      l2_norm(d, induced_field(z).head(2 * d.space.size())) < 1e4 * rounding)
    return std::nullopt;
  const Vector3 sizes = electric_sizes(d, z, pressures);
  return sizes[0] > 0.1 * sizes[1] && sizes[0] > 0.02 * sizes[2]
             ? std::optional(sizes[0] / sizes[1])
             : std::nullopt;
}

void warn_of_given_b(const Discretisation& d, double excess, const std::string& when) {
  warn("given b",
       fmt::format("giving b on a wall, or leaving it at zero, is one condition too many, and here "
                   "that matters: {}the multiplier of div b = 0, which should vanish, is "
                   "{:.2g} times nu_m j and acts as a source. Give \"{}\" and the other walls "
                   "magnetic = \"conducting\" or \"insulating\"",
                   when, excess,
                   d.mesh.parts[d.boundary.edges(BoundaryType::value, 1)[0].part].name));
}

}  // namespace

void WallWatch::on_step(const History& history, const Step& step, const Decision& /*decision*/) {
  has_stepped_ = true;
  if (step.end.t < next_look_) return;
  next_look_ = step.end.t + gap_;
  look(history, 3);
}

void WallWatch::judge_last(const History& history) {
  if (has_stepped_) look(history, 1);
}

void WallWatch::look(const History& history, int looks_needed) {
  const Discretisation& d = simulation_.discretisation();
  const MhdSystem& system = simulation_.system();
  const auto& [t, z] = history.now();
  const double rounding = rounding_level(d, system, z, t - history.levels[1].t);
  const std::optional<double> excess = excess_of_multiplier(d, z, system.pressures(), rounding);
  looks_ = excess ? looks_ + 1 : 0;
  if (excess && looks_ >= looks_needed) warn_of_given_b(d, *excess, fmt::format("at t = {:g} ", t));
}

void warn_if_b_is_overdetermined(const Discretisation& d, const State& z, const State& pressures,
                                 double rounding) {
  if (const std::optional<double> excess = excess_of_multiplier(d, z, pressures, rounding))
    warn_of_given_b(d, *excess, "");
}

}  // namespace elsa
