#include "apps/run/cautions.hpp"

#include <fmt/format.h>

#include "mhd/measure/scales.hpp"
#include "mhd/measure/symptoms.hpp"

namespace elsa {
namespace {

std::string unresolved(const std::string& name, const Roughness& found) {
  return fmt::format(
      "the mesh does not resolve {}, least of all near {}: its gradient jumps by {:.0f}% "
      "between cells. To let Elsa refine it, add --set accuracy=0.01",
      name, to_string(found.worst), 100 * found.share);
}

std::string overdetermined(const Discretisation& d, double excess, const std::string& when) {
  return fmt::format(
      "giving b on a wall is one condition too many, and here that matters: {}the multiplier of "
      "div b = 0, which should vanish, is {:.2g} times nu_m j and acts as a source. On \"{}\" "
      "and the other walls, take b out, which makes them insulate, or put in its place the line "
      "magnetic = \"conducting\"",
      when, excess, d.mesh.parts[d.boundary.edges(BoundaryType::value, 1)[0].part].name);
}

}  // namespace

Cautions::Cautions(const Simulation& simulation, const Case& c, Doubts& doubts)
    : simulation_(simulation),
      time_(c.time),
      doubts_(doubts),
      bend_(bend_of(simulation.history())),
      bend_began_(simulation.history().levels.back().t),
      is_mesh_chosen_(c.accuracy.governs_mesh),
      next_wall_look_(std::lerp(time_.start, time_.end, 1.0 / 16)) {}

void Cautions::after_step(bool is_last) {
  const double t = simulation_.time();
  check_ringing();
  if (!is_mesh_chosen_ && (t >= next_resolution_look_ || is_last)) {
    next_resolution_look_ = t + (t - time_.start) / 25;
    check_resolution(is_last);
  }
  if (t >= next_wall_look_ || is_last) {
    next_wall_look_ = t + (time_.end - time_.start) / 16;
    check_walls(is_last);
  }
}

void Cautions::check_ringing() {
  const Solution& now = simulation_.solution();
  const History& history = simulation_.history();
  const bool is_end = now.t >= time_.end;
  const bool is_midpoint = simulation_.last().step.stage.theta == 0.5;
  std::array bends{std::move(bend_), bend_of(history)};
  for (int field = 0; field < std::ssize(now.z); ++field) {
    double share = 0;
    if (!bends[0].empty()) {
      share = swing(now, bends, field);
    } else if (is_end && is_midpoint) {
      share = likely_swing(now, history.levels[1], field);
    }
    Spell& spell = ringing_[field];
    spell.looks = share > 0 ? spell.looks + 1 : 0;
    if (spell.looks == 1) spell.since = bend_began_;
    // A sudden start rings for a few steps in any case.
    // And a smooth curve changes its bend once, at an inflection.
    const int looks_at_end = history.steps > 4 ? 2 : 1;
    if (spell.looks < (is_end ? looks_at_end : 8)) continue;
    doubts_.warn("ringing",
                 fmt::format("{} rings: from t = {:g} on it swings from step to step, at t = {:g} "
                             "by {:.3g}% of its size. Take shorter steps, or add "
                             "--set time.damped_start=2 or --set time.scheme=backward-euler",
                             field_name(field), spell.since, now.t, 100 * share));
  }
  bend_ = std::move(bends[1]);
  bend_began_ = history.levels.back().t;
}

void Cautions::check_resolution(bool is_last) {
  const Solution& now = simulation_.solution();
  const History& history = simulation_.history();
  // The mean of two levels is free of ringing, which has a warning of its own.
  const State z = history.levels.size() < 3 ? now.z : combine(0.5, now.z, 0.5, history.levels[1].z);
  const std::vector<Roughness> found = roughness(*now.d, z, rounding_level(now), smooth_gradients_);
  for (int field = 0; field < std::ssize(found); ++field) {
    Spell& spell = rough_[field];
    if (found[field].share < too_rough) {
      spell = {};
      smooth_gradients_[field] = std::max(smooth_gradients_[field], found[field].gradient);
      continue;
    }
    if (spell.looks++ == 0) spell.since = now.t;
    // A sudden start makes a layer that is thinner than any cell, until it has grown.
    const bool lasts = smooth_gradients_[field] > 0
                           ? spell.looks >= 3
                           : now.t > std::lerp(time_.start, time_.end, 0.25);
    if (!lasts && !is_last) continue;
    doubts_.warn("resolution", fmt::format("from t = {:g} on, {}", spell.since,
                                           unresolved(field_name(field), found[field])));
  }
}

void Cautions::check_walls(bool is_last) {
  const Solution& now = simulation_.solution();
  const std::optional<double> excess = excess_of_multiplier(now, rounding_level(now));
  looks_at_walls_ = excess ? looks_at_walls_ + 1 : 0;
  if (excess && (looks_at_walls_ >= 3 || is_last))
    doubts_.warn("given b", overdetermined(*now.d, *excess, fmt::format("at t = {:g} ", now.t)));
}

void warn_if_unresolved(const Mode& leading, Doubts& doubts) {
  const auto [worst, field] = roughest_field(leading.parts[0]);
  const std::string name = fmt::format("the leading mode's {}", field_name(field));
  if (worst.share >= too_rough) doubts.warn("resolution of mode", unresolved(name, worst));
}

void warn_if_unresolved(const Solution& solution, double rounding, Doubts& doubts) {
  const Discretisation& d = *solution.d;
  rounding = std::max(rounding, 1e-16 * d.problem.physics.nu);  // a fluid at rest has no size
  for (int field = 0; const Roughness& found : roughness(d, solution.z, rounding)) {
    if (found.share >= too_rough)
      doubts.warn("resolution of state", unresolved(field_name(field), found));
    ++field;
  }
}

bool is_believable(const Mode& growing, Doubts& doubts) {
  const Roughness worst = roughest_field(growing.parts[0]).first;
  if (worst.share < too_rough) return true;
  doubts.warn(
      "stability",
      fmt::format("this state may or may not be stable. A mode grows at the rate {:.4g}, but {}",
                  growing.rate.real(), unresolved("it", worst)));
  return worst.share < 2 * too_rough;
}

void warn_if_b_is_overdetermined(const Solution& solution, double rounding, Doubts& doubts) {
  if (const std::optional<double> excess = excess_of_multiplier(solution, rounding))
    doubts.warn("given b", overdetermined(*solution.d, *excess, ""));
}

}  // namespace elsa
