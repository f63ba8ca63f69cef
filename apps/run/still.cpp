// A run that does not march: it finds a steady state, its modes, or both.
#include <fmt/format.h>

#include "apps/run/run.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/stability/rates.hpp"

namespace elsa {
namespace {

void refuse_kink(const Solution& state, const char* consequence) {
  if (const std::string key = source_without_derivative(state); !key.empty())
    throw NoValue(
        fmt::format("{} has a kink or a jump at this state, so {}. March in [time] from a "
                    "disturbance of each sign, or "
                    "smooth it, as by tanh. A steady state alone needs steady.stable = false",
                    key, consequence));
}

}  // namespace

std::string describe_growth(std::complex<double> rate) {
  return fmt::format("a mode with the growth rate {:.4g} and the frequency {:.4g}", rate.real(),
                     rate.imag());
}

/// Pushes the search off an unstable state. If it comes back from both sides, there is no stable
/// one near. A mode that oscillates has no sides.
bool Run::leaves_unstable_state() {
  refuse_kink(search_->solution(), "nothing tells whether it is stable");
  const std::optional<Mode> mode =
      stability_.leaving_mode(search_->solution(), case_->accuracy, doubts_);
  if (!mode) return false;
  const auto visits = std::ranges::count_if(unstable_, [&](std::complex<double> rate) {
    return std::abs(rate - mode->rate) < 1e-3 * std::abs(rate);
  });
  unstable_.push_back(mode->rate);
  if (visits == (mode->rate.imag() == 0 ? 2 : 1) || unstable_.size() > 8) fail_as_unstable();
  search_->push_along(*mode, visits == 0 ? 1 : -1);
  return true;
}

void Run::fail_as_unstable() const {
  const std::complex<double> rate = unstable_.back();
  const double scale = std::max(std::abs(rate), slow_rate(still_) / 10);
  std::string cause = describe_growth(rate);
  if (rate.real() < 0.01 * scale)
    cause +=
        " on this mesh. That is so slow that the true mode may decay: --set modes.count=1 --set "
        "accuracy=0.001 gives the rate with its error";
  throw NoSteadyState(fmt::format(
      "no stable steady state was found. The one that the equations have is left by {}. March in "
      "[time] to see what the flow does, or set steady.stable = false to have that state",
      cause));
}

void Run::approach_steady_state() {
  try {
    newton_steps_.push_back(search_->step());
  } catch (const NoSteadyState&) {
    if (!unstable_.empty()) fail_as_unstable();
    throw;
  }
  if (!search_->is_steady() || (case_->must_be_stable && leaves_unstable_state())) return;
  const Discretisation& d = *still_.d;
  const double died_out = 1e-11 * (l2_norm(d, still_.z[plus]) + l2_norm(d, still_.z[minus]));
  still_ = search_->solution();
  if (!search_->held_by_force().empty()) {
    doubts_.warn("drift",
                 fmt::format("the forces or sources on {} do not quite add up to zero. The steady "
                             "state holds it as it was, but in time it would drift. To see how "
                             "fast, add --unset steady --set time.end=1",
                             search_->held_by_force()));
  }
  search_.reset();  // its factors make room for those of the modes
  const double rounding = died_out + rounding_level(still_);
  if (!passes_) warn_if_unresolved(still_, rounding, doubts_);
  warn_if_b_is_overdetermined(still_, rounding, doubts_);
}

void Run::search_for_modes(const ModePlan& plan) {
  refuse_kink(still_, "it has no modes");
  ModeSearch search = find_modes(still_, plan.count, plan.near);
  const char* advice =
      "Many may have nearly one eigenvalue, or the mesh may have no more. "
      "Put modes.near close to those that you want, or ask for fewer, as with --set modes.count=1";
  if (search.modes.empty()) throw std::runtime_error(fmt::format("no mode was found. {}", advice));
  modes_ = std::move(search.modes);
  if (!search.is_complete) {
    doubts_.warn(
        "few modes",
        fmt::format("only {} of {} modes were found, and others may be missing between them. {}",
                    modes_.size(), plan.count, advice));
  }
  if (!search.is_sure && modes_[0].rate.real() < 1e-9 * modes_[0].rate.imag()) {
    doubts_.note("dense waves",
                 "the waves are so weakly damped that not all could be ruled out. The long ones "
                 "were searched, and one that grows very slowly could hide");
  }
  if (search.hit_eigenvalue) {
    doubts_.note("shift",
                 "modes.near lies on an eigenvalue, where the shifted matrix is singular, so the "
                 "shift was moved a little aside");
  }
  for (const Mode& mode : modes_) {
    if (mode.residual <= 1e-4) continue;
    doubts_.warn("mode residual",
                 fmt::format("the mode with the growth {:.6g} meets its equation only to "
                             "{:.1e}. Add --set 'modes.near=[{:.3g}, {:.3g}]' --set modes.count=1",
                             mode.rate.real(), mode.residual, mode.rate.real(), mode.rate.imag()));
  }
  if (!passes_) warn_if_unresolved(modes_[0], doubts_);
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
