#include "apps/run/resolution.hpp"

#include <fmt/format.h>

#include "apps/base/warnings.hpp"
#include "apps/run/roughness.hpp"
#include "fem/machine/threads.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

constexpr double too_rough = 0.15;  // notes/trust.md has what this means on known flows

/// A fluid at rest under buoyancy has a pressure that P1 cannot hold, and so a faint, rough u. It
/// does not matter while it is far slower than diffusion and than free fall. As a size of ‖∇u‖:
double buoyant_error(const Discretisation& d, const State& z) {
  if (!d.problem.heat || !d.problem.heat->buoyancy) return 0;
  const Vector& temperature = z[temperature_group];
  const double length = std::sqrt(area(d.mesh));
  const Vector2 x = Element(d.mesh, 0).position(Vector3::Constant(1.0 / 3));
  const double fall = std::sqrt(d.problem.heat->buoyancy(x).norm() * length *
                                (temperature.maxCoeff() - temperature.minCoeff()));
  return std::min(fall, 10 * d.problem.heat->kappa / length);
}

struct RoughShare {
  Roughness rough;
  double share = 0;  ///< the jumps, over the gradient
};

/// For each field. `earlier` has gradients that it is known to have had.
std::vector<RoughShare> rough_shares(const Discretisation& d, const State& z, double rounding,
                                     const std::array<double, 3>& earlier) {
  const State fields = physical_fields(z);
  std::vector<RoughShare> shares(fields.size());
  run_both([&](int first) {
    for (std::size_t k = first; k < fields.size(); k += 2) shares[k] = {roughness(d, fields[k])};
  });
  const double cell_width = std::sqrt(2 * area(d.mesh) / d.mesh.cell_count());
  for (int field = 0; field < std::ssize(fields); ++field) {
    // A faint field may be nothing but error: a u that the error of b or T drives, a wave as it
    // passes through zero, or the ripple from cell to cell that the iteration leaves on a stream.
    const double size = l2_norm(d, fields[field]);
    const Roughness& b = shares[1].rough;
    const double driven =
        field == 0 ? std::min(70 * b.jumps, 0.2 * b.gradient) + buoyant_error(d, z) : 0;
    const double gradient = std::max(
        {shares[field].rough.gradient, driven, earlier[field] / 2, 1e-4 * size / cell_width});
    if (size > 1e4 * rounding_in_field(d, field, z, rounding))
      shares[field].share = shares[field].rough.jumps / gradient;
  }
  return shares;
}

std::string unresolved(const std::string& name, const RoughShare& found) {
  return fmt::format(
      "the mesh does not resolve {}, least of all near {}: its gradient jumps by {:.0f}% "
      "between cells. Refine the mesh there",
      name, to_string(found.rough.worst), 100 * found.share);
}

}  // namespace

void warn_if_unresolved(const Discretisation& d, const State& z, double rounding,
                        const std::string& whose) {
  int field = 0;
  for (const RoughShare& found : rough_shares(d, z, rounding, {})) {
    if (found.share >= too_rough)
      warn("resolution " + whose, unresolved(whose + field_name(field), found));
    ++field;
  }
}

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
  const std::vector<RoughShare> shares = rough_shares(
      d, z, rounding_level(d, simulation_.system(), z, tau),
      {spells_[0].smooth_gradient, spells_[1].smooth_gradient, spells_[2].smooth_gradient});
  for (int field = 0; field < std::ssize(shares); ++field) {
    Spell& spell = spells_[field];
    if (shares[field].share < too_rough) {
      spell = {.smooth_gradient = std::max(spell.smooth_gradient, shares[field].rough.gradient)};
      continue;
    }
    if (spell.looks++ == 0) spell.since = t;
    // A sudden start makes a layer that is thinner than any cell, until it has grown.
    const bool lasts =
        spell.smooth_gradient > 0 ? spell.looks >= 3 : t > std::lerp(start_, end_, 0.25);
    if (!lasts && !is_last) continue;
    warn("resolution", fmt::format("from t = {:g} on, {}", spell.since,
                                   unresolved(field_name(field), shares[field])));
  }
}

}  // namespace elsa
