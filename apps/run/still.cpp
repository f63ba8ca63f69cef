#include "apps/run/still.hpp"

#include "apps/base/warnings.hpp"
#include "apps/run/resolution.hpp"
#include "apps/run/walls.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"
#include "mhd/terms/load.hpp"

namespace elsa {

SteadyState solve_for_steady_state(double tolerance, const Discretisation& d, const State& guess,
                                   Table& steps) {
  SteadyState found = find_steady_state(d, guess, tolerance, [&](const SteadyStep& step) {
    steps.emplace_back()
        .add("step", step.number)
        .add("step_size", step.tau)
        .add("residual", step.residual);
    say(fmt::format("Newton step {}, τ = {:.3g}: {}", step.number, step.tau,
                    step.is_accepted ? fmt::format("residual {:.2e}", step.residual) : "too long"));
  });
  if (!found.held_by_force.empty()) {
    warn("drift", fmt::format("the forces or sources on {} do not quite add up to zero. The steady "
                              "state holds it as it was, "
                              "but in time it would drift",
                              found.held_by_force));
  }
  const double died_out = 1e-11 * (l2_norm(d, guess[plus]) + l2_norm(d, guess[minus]));
  const double rounding = died_out + rounding_level(d, found.pressures, load_at(d, 0), found.z,
                                                    steps.back().number("step_size"));
  warn_if_unresolved(d, found.z, rounding, "");
  warn_if_b_is_overdetermined(d, found.z, found.pressures, rounding);
  return found;
}

ModeSearch search_for_modes(const ModePlan& plan, const Discretisation& d, const State& z) {
  ModeSearch search = find_modes(d, z, plan.count, plan.near);
  const char* advice =
      "Many may lie at nearly one distance from modes.near, or the mesh may have no more. "
      "Move near toward those that you want, or ask for fewer";
  if (search.modes.empty()) throw std::runtime_error(fmt::format("no mode was found. {}", advice));
  if (!search.is_complete)
    warn("few modes",
         fmt::format("only {} of {} modes were found, and nearer ones may be missing. {}",
                     search.modes.size(), plan.count, advice));
  if (search.hit_eigenvalue)
    remark("shift",
           "modes.near lies on an eigenvalue, where the shifted matrix is singular, so the shift "
           "was moved a little aside");
  for (const Mode& mode : search.modes) {
    if (mode.residual <= 1e-6) continue;
    warn("mode residual", fmt::format("the mode with the growth {:.6g} meets its equation only to "
                                      "{:.1e}. Move modes.near toward it",
                                      mode.rate.real(), mode.residual));
  }
  // A part that is under a thousandth of the mode hardly changes its rate.
  const State& leading = search.modes[0].z[0];
  warn_if_unresolved(d, leading, 1e-7 * std::sqrt(area(d.mesh)), "the leading mode's ");
  return search;
}

}  // namespace elsa
