// How much u, b and T swing from step to step, as the midpoint rule lets a stiff mode do.
#include "mhd/measure/symptoms.hpp"

#include <algorithm>

#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

double noticeable_share(const Solution& now, int field, double amplitude) {
  const Discretisation& d = *now.d;
  const double size =
      std::max(field_scale(d, field, physical_fields(now.solved.z)[field]), amplitude);
  if (amplitude <= 0.01 * size) return 0;
  const double rounding = rounding_in_field(d, field, now.z, rounding_level(now));
  return amplitude > 100 * rounding ? amplitude / size : 0;
}

}  // namespace

State bend_of(const History& history) {
  if (history.levels.size() < 3) return {};
  const Level& last = history.levels[0];
  const Level& middle = history.levels[1];
  const Level& first = history.levels[2];
  const double share = (middle.t - first.t) / (last.t - first.t);
  return physical_fields(combine(1, middle.z, -1, combine(1 - share, first.z, share, last.z)));
}

double swing(const Solution& now, const std::array<State, 2>& bends, int field) {
  const Vector& before = bends[0][field];
  const Vector& after = bends[1][field];
  const bool alternates = after.dot(before) < -0.5 * after.norm() * before.norm();
  return alternates ? noticeable_share(now, field, l2_norm(*now.d, after) / 2) : 0;
}

double likely_swing(const Solution& now, const Level& before, int field) {
  const Vector move = physical_fields(combine(1, now.z, -1, before.z))[field];
  const bool is_stiff = step_stiffness(*now.d, field, move, now.t - before.t) > 20;
  return is_stiff ? noticeable_share(now, field, l2_norm(*now.d, move) / 2) : 0;
}

}  // namespace elsa
