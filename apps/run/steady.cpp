#include "apps/run/steady.hpp"

#include <algorithm>
#include <numbers>

#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

/// Nothing relaxes more slowly than diffusion across the whole domain.
double slowest_time(const Discretisation& d, int field) {
  const Rectangle box = bounding_box(d.mesh.vertices);
  const double length = (box.high - box.low).maxCoeff() / std::numbers::pi;
  const double own = diffusivity(d.problem, field);
  const double nu = own > 0 ? own : diffusivity(d.problem, field == 0 ? 1 : 0);
  return nu > 0 ? length * length / nu : HUGE_VAL;
}

}  // namespace

void SteadyWatch::on_step(const History& history, const Step& step, const Decision& /*decision*/) {
  if (wanted_rate_ == 0) return;
  const Discretisation& d = simulation_.discretisation();
  const State& z = history.now().z;
  const State change = combine(1, z, -1, history.levels[1].z);
  const double rounding = rounding_level(d, simulation_.system(), z, step.tau);
  const State fields = physical_fields(z);
  const State moves = physical_fields(change);

  state_.distance = 0;
  std::array<double, 2> sizes{};  // of u and b together, and of T
  std::array<double, 2> moved{};
  for (int field = 0; field < std::ssize(fields); ++field) {
    const double now = field_scale(d, field, fields[field]);
    const double move = l2_norm(d, moves[field]);
    state_.peaks[field] = std::max({state_.peaks[field], now, move - now});
    const double size = std::max(now, 1e-3 * state_.peaks[field]);  // it may be dying out
    sizes[field / 2] = std::hypot(sizes[field / 2], size);
    const double noise = rounding_in_field(d, field, z, rounding);
    if (move <= noise * (now > 1e3 * noise ? 1e-2 : 1)) continue;
    moved[field / 2] = std::hypot(moved[field / 2], move);
    state_.distance =
        std::max(state_.distance, move / size * (1 + slowest_time(d, field) / step.tau));
  }
  const auto rate = [&](int k) { return moved[k] > 0 ? moved[k] / sizes[k] / step.tau : 0; };
  state_.rate = std::max(rate(0), rate(1));
  judge(history);
}

void SteadyWatch::judge(const History& history) {
  is_steady_ = state_.distance >= 0 && state_.distance < steady_distance &&
               state_.rate < wanted_rate_ && history.levels[1].t >= settled_;
}

}  // namespace elsa
