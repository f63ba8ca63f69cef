#include "apps/run/ringing.hpp"

#include <fmt/format.h>

#include "apps/base/warnings.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

constexpr double noticeable = 0.01;  // of the field's size

/// How far the middle one of three levels lies from the line through the others.
Vector bend(const Level& first, const Level& middle, const Level& last, int field) {
  const double share = (middle.t - first.t) / (last.t - first.t);
  const State off = combine(1, middle.z, -1, combine(1 - share, first.z, share, last.z));
  return physical_fields(off)[field];
}

}  // namespace

/// The amplitude of the part that alternates, over the field's size.
double RingingWatch::swing(const History& history, const Step& step, int field) const {
  const Discretisation& d = simulation_.discretisation();
  const auto& levels = history.levels;
  double amplitude = 0;
  if (levels.size() == 3) {
    const Vector now = bend(levels[1], levels[0], step.end, field);
    const Vector before = bend(levels[2], levels[1], levels[0], field);
    if (now.dot(before) < -0.5 * now.norm() * before.norm()) amplitude = l2_norm(d, now) / 2;
  } else if (step.end.t >= end_ && step.stage.theta == 0.5) {  // too few steps to see it swing
    const Vector move = physical_fields(combine(1, step.end.z, -1, levels[0].z))[field];
    const double stiffness = step_stiffness(d, field, move, step.tau);
    if (stiffness > 20) amplitude = l2_norm(d, move) / 2;
  }
  if (amplitude == 0) return 0;
  const double size =
      std::max(field_scale(d, field, physical_fields(step.stage.z)[field]), amplitude);
  if (amplitude < noticeable * size) return 0;
  const double rounding = rounding_level(d, simulation_.system(), step.end.z, step.tau);
  return amplitude > 100 * rounding_in_field(d, field, step.end.z, rounding) ? amplitude / size : 0;
}

void RingingWatch::on_decision(const History& history, const Step& step, const Decision& decision) {
  if (decision.verdict != Verdict::accepted && decision.verdict != Verdict::forced) return;
  for (int field = 0; field < std::ssize(step.end.z); ++field) {
    const double share = swing(history, step, field);
    steps_[field] = share > 0 ? steps_[field] + 1 : 0;
    if (steps_[field] == 1) since_[field] = history.levels.back().t;
    // A sudden start rings for a few steps in any case.
    if (steps_[field] < (step.end.t >= end_ ? 1 : 8)) continue;
    warn("ringing",
         fmt::format("{} rings: from t = {:g} on it swings from step to step, at t = {:g} "
                     "by {:.3g}% of its size. Try time.damped_start = 2, shorter steps, "
                     "or the scheme backward-euler",
                     field_name(field), since_[field], step.end.t, 100 * share));
  }
}

}  // namespace elsa
