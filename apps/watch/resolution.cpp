#include "apps/watch/resolution.hpp"

#include <fmt/format.h>

#include "apps/common/warnings.hpp"
#include "apps/watch/roughness.hpp"
#include "mhd/measures.hpp"
#include "mhd/scales.hpp"

namespace elsa {
namespace {

constexpr double too_rough = 0.15;  // notes/trust.md has what this means on known flows

}  // namespace

void ResolutionWatch::on_step(const History& history, const Step& step,
                              const Decision& /*decision*/) {
  if (step.end.t < next_look_) return;
  next_look_ = step.end.t + (step.end.t - start_) / 25;
  look(history, false);
}

void ResolutionWatch::judge_last(const History& history) {
  if (history.levels.size() > 1) look(history, true);
}

void ResolutionWatch::look(const History& history, bool is_last) {
  const Discretisation& d = simulation_.discretisation();
  const double t = history.now().t;
  const double tau = t - history.levels[1].t;
  // The mean of two levels is free of ringing, which has a warning of its own.
  const State z = history.levels.size() < 3
                      ? history.now().z
                      : combine(0.5, history.now().z, 0.5, history.levels[1].z);
  const State fields = physical_fields(z);
  const std::array rough{roughness(d, fields[0]), roughness(d, fields[1])};
  const double rounding = rounding_level(d, simulation_.system(), z, tau);

  for (const int field : {0, 1}) {
    Spell& spell = spells_[field];
    // A faint field may be nothing but error: a u that b's error drives, a wave as it passes
    // through zero, or the ripple on a uniform stream.
    const double size = l2_norm(d, fields[field]);
    const double driven = field == 0 ? std::min(70 * rough[1].jumps, 0.2 * rough[1].gradient) : 0;
    const double gradient = std::max({rough[field].gradient, driven, spell.smooth_gradient / 2,
                                      1e-4 * size / std::sqrt(area(d.mesh))});
    const double share = size > 1e4 * rounding ? rough[field].jumps / gradient : 0;
    if (share < too_rough) {
      spell = {.smooth_gradient = std::max(spell.smooth_gradient, rough[field].gradient)};
      continue;
    }
    if (spell.looks++ == 0) spell.since = t;
    // A sudden start makes a layer that is thinner than any cell, until it has grown.
    const bool lasts =
        spell.smooth_gradient > 0 ? spell.looks >= 3 : t > std::lerp(start_, end_, 0.25);
    if (!lasts && !is_last) continue;
    warn("resolution",
         fmt::format("from t = {:g} on, the mesh does not resolve {}, least of all near {}: its "
                     "gradient jumps by {:.0f}% between cells. Refine the mesh there",
                     spell.since, field == 0 ? "u" : "b", to_string(rough[field].worst),
                     100 * share));
  }
}

}  // namespace elsa
