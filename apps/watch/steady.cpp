#include "apps/watch/steady.hpp"

#include <algorithm>
#include <numbers>

#include "mhd/measures.hpp"
#include "mhd/scales.hpp"

namespace elsa {
namespace {

/// Nothing relaxes more slowly than diffusion across the whole domain.
double slowest_time(const Discretisation& d, int field) {
  const Rectangle box = bounding_box(d.mesh.vertices);
  const double length = (box.high - box.low).maxCoeff() / std::numbers::pi;
  const Physics& physics = d.problem.physics;
  const double own = diffusivity(physics, field);
  const double nu = own > 0 ? own : diffusivity(physics, 1 - field);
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
  double sizes = 0;
  double moved = 0;
  for (const int field : {0, 1}) {
    const double now = l2_norm(d, fields[field]);
    const double move = l2_norm(d, moves[field]);
    state_.peaks[field] = std::max({state_.peaks[field], now, move - now});
    const double size = std::max(now, 1e-3 * state_.peaks[field]);  // it may be dying out
    sizes = std::hypot(sizes, size);
    if (move <= rounding * (now > 1e3 * rounding ? 1e-2 : 1)) continue;
    moved = std::hypot(moved, move);
    state_.distance =
        std::max(state_.distance, move / size * (1 + slowest_time(d, field) / step.tau));
  }
  state_.rate = moved > 0 ? moved / sizes / step.tau : 0;
  judge(history);
}

void SteadyWatch::judge(const History& history) {
  is_steady_ = state_.distance >= 0 && state_.distance < steady_distance &&
               state_.rate < wanted_rate_ && history.levels[1].t >= settled_;
}

}  // namespace elsa
