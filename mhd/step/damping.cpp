#include "mhd/step/damping.hpp"

#include <algorithm>
#include <cmath>

#include "mhd/boundary/corners.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measure/symptoms.hpp"
#include "timestep/adaptive.hpp"

namespace elsa {
namespace {

constexpr double tolerated = 3e-4;  // of a field's gradient, which forces and curls are made of
constexpr double stiff = 4;

/// The part of the new level that alternates: what the earlier levels do not foretell.
State alternating_part(const History& history, const Level& next) {
  const State foretold =
      history.levels.size() < 3 ? extrapolate(history, next.t) : predict(history, next.t);
  const double share = std::ldexp(1, -static_cast<int>(history.levels.size()));
  return combine(share, next.z, -share, foretold);
}

bool would_ring(const Discretisation& d, const MhdSystem& system, const History& history,
                const Step& step) {
  const State fields = physical_fields(step.stage.z);
  const State alternating = physical_fields(alternating_part(history, step.end));
  const State bend = physical_fields(combine(1, extrapolate(history, step.end.t), -1, step.end.z));
  const State bend_before = bend_of(history);
  const auto rings = [&](int field) {
    const Vector& swing = alternating[field];
    if (!bend_before.empty() && bend[field].dot(bend_before[field]) > 0) return false;
    const double slope = gradient_scale(d, field, fields[field]) +
                         field_scale(d, field, fields[field]) / side_lengths(d.mesh).maxCoeff();
    return step_stiffness(d, field, swing, step.tau) > stiff &&
           gradient_scale(d, field, swing) > tolerated * slope &&
           l2_norm(d, swing) > rounding_in_field(d, field, step.end.z,
                                                 rounding_level(d, system, step.end.z, step.tau));
  };
  return rings(0) || rings(1) || (d.problem.heat && rings(temperature_group));
}

/// Backward Euler over the second half gives a z that has lost the stiff modes, but is of first
/// order. What it lacks of the midpoint rule's z goes through that half step too. With x = λτ/2, a
/// mode of the rate λ is then multiplied by (1 + x − x²)/(1 + x)³: second order, and 0 for a large
/// x.
Step damped(const Step& step, Iteration& iteration) {
  const double t = step.end.t;
  const auto euler_half = [&](const State& base, const State& guess) {
    return iteration.solve(
        {.t = t, .t_end = t, .alpha = 2 / step.tau, .base = base, .only_corrects = true}, guess);
  };
  const Stage first = euler_half(step.stage.z, step.stage.z);
  if (!first.converged) return {step.tau, first, step.end};
  Stage last =
      euler_half(combine(1, step.stage.z, 1, combine(1, step.end.z, -1, first.z)), first.z);
  last.iterations += step.stage.iterations + first.iterations;
  return {step.tau, last, {t, last.z}};
}

/// In the tiny cells at such a corner the projected start is far from what diffusion allows. That
/// holds too little energy to be noticed, and would ring for ever.
bool has_stiff_corner(const Problem& problem) {
  return problem.physics.nu_plus() > 0 && !problem.condition(0).is_of_format_1 &&
         singular_corner(problem);
}

}  // namespace

bool may_ring(const Problem& problem, const Method& method) {
  const bool is_undamped =
      method.scheme == SchemeKind::midpoint || method.scheme == SchemeKind::dln;
  return is_undamped && method.damped_start == 0 && (problem.physics.nu_plus() > 0 || problem.heat);
}

bool has_flipping_divergence(const Discretisation& d, const History& history) {
  const State bends = bend_of(history);
  if (bends.empty()) return false;
  const State moves = physical_fields(combine(1, history.now().z, -1, history.levels[1].z));
  const double rounding =
      1e-13 * (l2_norm(d, history.now().z[plus]) + l2_norm(d, history.now().z[minus]));
  return std::ranges::any_of(std::array{0, 1}, [&](int field) {
    const Eigen::Index nodes = d.space.size();
    const Vector rows = d.divergence[0] * moves[field].head(nodes) +
                        d.divergence[1] * moves[field].segment(nodes, nodes);
    const Constraints& constraints = d.boundary.constraints(field);
    Vector divergence = Vector::Zero(d.system_size());
    for (int row = 0; row < rows.size(); ++row) {
      const int i = d.field_size() + row;
      if (!constraints.is_fixed(i)) divergence[constraints.resolve(i).root] += rows[row];
    }
    const double flipping =
        divergence.norm() * std::sqrt(d.mesh.cell_count()) / 10;  // as a field's norm
    return flipping > std::max(1e-3 * l2_norm(d, bends[field]), rounding);
  });
}

Scheme midpoint_without_ringing(const Discretisation& d, const MhdSystem& system, long first_step) {
  return [&d, &system, first_step, has_corner = has_stiff_corner(d.problem)](
             const History& history, double t_next, Iteration& iteration) {
    const Step step = midpoint_step(history, t_next, iteration);
    const bool rings = step.stage.converged && ((has_corner && history.steps < first_step + 2) ||
                                                would_ring(d, system, history, step));
    return rings ? damped(step, iteration) : step;
  };
}

}  // namespace elsa
