// A run that does not march: it finds a steady state, its modes, or both.
#include <fmt/format.h>

#include "apps/run/run.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {

void Run::approach_steady_state() {
  newton_steps_.push_back(search_->step());
  if (!search_->is_steady()) return;
  const Discretisation& d = *still_.d;
  const double died_out = 1e-11 * (l2_norm(d, still_.z[plus]) + l2_norm(d, still_.z[minus]));
  still_ = search_->solution();
  if (!search_->held_by_force().empty()) {
    doubts_.warn("drift",
                 fmt::format("the forces or sources on {} do not quite add up to zero. The steady "
                             "state holds it as it was, but in time it would drift",
                             search_->held_by_force()));
  }
  search_.reset();  // its factors make room for those of the modes
  const double rounding = died_out + rounding_level(still_);
  warn_if_unresolved(still_, rounding, "", doubts_);
  warn_if_b_is_overdetermined(still_, rounding, doubts_);
}

void Run::search_for_modes(const ModePlan& plan) {
  ModeSearch search = find_modes(still_, plan.count, plan.near);
  const char* advice =
      "Many may lie at nearly one distance from modes.near, or the mesh may have no more. "
      "Move near toward those that you want, or ask for fewer";
  if (search.modes.empty()) throw std::runtime_error(fmt::format("no mode was found. {}", advice));
  modes_ = std::move(search.modes);
  if (!search.is_complete) {
    doubts_.warn("few modes",
                 fmt::format("only {} of {} modes were found, and nearer ones may be missing. {}",
                             modes_.size(), plan.count, advice));
  }
  if (search.hit_eigenvalue) {
    doubts_.note("shift",
                 "modes.near lies on an eigenvalue, where the shifted matrix is singular, so the "
                 "shift was moved a little aside");
  }
  for (const Mode& mode : modes_) {
    if (mode.residual <= 1e-6) continue;
    doubts_.warn("mode residual",
                 fmt::format("the mode with the growth {:.6g} meets its equation only to "
                             "{:.1e}. Move modes.near toward it",
                             mode.rate.real(), mode.residual));
  }
  // A part that is under a thousandth of the mode hardly changes its rate.
  warn_if_unresolved(modes_[0].parts[0], 1e-7 * std::sqrt(area(still_.d->mesh)),
                     "the leading mode's ", doubts_);
}

StepFacts Run::facts_of_still() const {
  StepFacts facts{.number = std::ssize(newton_steps_)};
  if (!newton_steps_.empty()) {
    facts.iterations = facts.number;
    facts.residual = newton_steps_.back().residual;
  }
  if (!modes_.empty()) facts.leading_rate = modes_[0].rate;
  return facts;
}

}  // namespace elsa
