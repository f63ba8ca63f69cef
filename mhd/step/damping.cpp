#include "mhd/step/damping.hpp"

#include <algorithm>
#include <cmath>

#include "mhd/boundary/corners.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"
#include "timestep/adaptive.hpp"

namespace elsa {
namespace {

constexpr double tolerated = 1e-3;  // of a field's size
constexpr double stiff = 4;

/// The part of the new level that alternates: what the earlier levels do not foretell.
State alternating_part(const History& history, const Level& next) {
  const State foretold =
      history.levels.size() < 3 ? extrapolate(history, next.t) : predict(history, next.t);
  const double share = std::ldexp(1, -static_cast<int>(history.levels.size()));
  return combine(share, next.z, -share, foretold);
}

std::array<bool, 3> fields_that_ring(const Discretisation& d, const MhdSystem& system,
                                     const History& history, const Step& step) {
  const State fields = physical_fields(step.stage.z);
  const State moves = physical_fields(combine(1, step.end.z, -1, history.now().z));
  const State alternating = physical_fields(alternating_part(history, step.end));
  const auto rings = [&](int field) {
    const double amplitude = l2_norm(d, alternating[field]);
    return amplitude > tolerated * field_scale(d, field, fields[field]) &&
           step_stiffness(d, field, moves[field], step.tau) > stiff &&
           amplitude > rounding_in_field(d, field, step.end.z,
                                         rounding_level(d, system, step.end.z, step.tau));
  };
  return {rings(0), rings(1), d.problem.heat && rings(temperature_group)};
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
  const auto [least, most] = std::minmax(problem.physics.nu, problem.physics.nu_m);
  return is_undamped && method.damped_start == 0 &&
         ((most > 0 && most >= 9.99 * least) || problem.heat || has_stiff_corner(problem));
}

Scheme midpoint_without_ringing(const Discretisation& d, const MhdSystem& system) {
  return [&d, &system, has_corner = has_stiff_corner(d.problem)](
             const History& history, double t_next, Iteration& iteration) {
    Step step = midpoint_step(history, t_next, iteration);
    if (!step.stage.converged) return step;
    const std::array<bool, 3> rings = has_corner && history.steps < 2
                                          ? std::array{true, true, true}
                                          : fields_that_ring(d, system, history, step);
    if (rings == std::array{false, false, false}) return step;

    const auto euler_half = [&](double t, const State& base) {
      return iteration.solve({.t = t, .t_end = t, .alpha = 2 / step.tau, .base = base}, base);
    };
    // The midpoint's stage has half of B₀'s change over the step, and not that over its first half.
    const State half = d.problem.changing_b0
                           ? euler_half(t_next - 1 / (2 / step.tau), history.now().z).z
                           : step.stage.z;
    Stage stage = euler_half(t_next, half);
    stage.iterations += step.stage.iterations;
    const Vector u = velocity(rings[0] ? stage.z : step.end.z);
    const Vector b = induced_field(rings[1] ? stage.z : step.end.z);
    State z{u + b, u - b};
    if (d.problem.heat) z.push_back((rings[temperature_group] ? stage.z : step.end.z).back());
    return Step{step.tau, stage, {t_next, z}};
  };
}

}  // namespace elsa
