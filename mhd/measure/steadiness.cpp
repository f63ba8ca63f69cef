#include "mhd/measure/steadiness.hpp"

#include <algorithm>
#include <numbers>

#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

/// Nothing relaxes more slowly than diffusion across the whole domain.
double slowest_time(const Discretisation& d, int field) {
  const double length = side_lengths(d.mesh).maxCoeff() / std::numbers::pi;
  const double own = diffusivity(d.problem, field);
  const double nu = own > 0 ? own : diffusivity(d.problem, field == 0 ? 1 : 0);
  return nu > 0 ? length * length / nu : HUGE_VAL;
}

}  // namespace

void Steadiness::update(const Level& before, const Solution& solution) {
  const Discretisation& d = *solution.d;
  const State& z = solution.z;
  const double tau = solution.t - before.t;
  const double rounding = rounding_level(solution);
  const State fields = physical_fields(z);
  const State moves = physical_fields(combine(1, z, -1, before.z));

  distance = 0;
  std::array<double, 2> sizes{};  // of u and b together, and of T
  std::array<double, 2> moved{};
  for (int field = 0; field < std::ssize(fields); ++field) {
    const double now = field_scale(d, field, fields[field]);
    const double move = l2_norm(d, moves[field]);
    peaks[field] = std::max({peaks[field], now, move - now});
    const double size = std::max(now, 1e-3 * peaks[field]);  // it may be dying out
    sizes[field / 2] = std::hypot(sizes[field / 2], size);
    const double noise = rounding_in_field(d, field, z, rounding);
    if (move <= noise * (now > 1e3 * noise ? 1e-2 : 1)) continue;
    moved[field / 2] = std::hypot(moved[field / 2], move);
    distance = std::max(distance, move / size * (1 + slowest_time(d, field) / tau));
  }
  const auto rate_of = [&](int k) { return moved[k] > 0 ? moved[k] / sizes[k] / tau : 0; };
  rate = std::max(rate_of(0), rate_of(1));
}

}  // namespace elsa
