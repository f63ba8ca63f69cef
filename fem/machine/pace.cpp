#include "fem/machine/pace.hpp"

#include <algorithm>

namespace elsa::internal {

void Pace::record(double seconds, double lost) {
  constexpr double look = 0.02;  // seconds: several of the scheduler's turns
  constexpr int most_patience = 128;
  constexpr double break_even = 0.35;  // the share of lost time at which one thread is as fast
  constexpr double most_credit = 0.1;
  seconds_ += seconds;
  lost_ += lost;
  if (seconds_ < look) return;
  const double share = lost_ / seconds_;
  const int looks = static_cast<int>(std::min<double>(seconds_ / look, most_patience));
  credit_ = wants_two_ ? std::min(credit_ + break_even * seconds_ - lost_, most_credit) : 0;
  seconds_ = lost_ = 0;

  if (!wants_two_) {
    // Even on busy cores one look can be quiet, so after a disturbed one it takes three.
    looks_to_wait_ = std::max(looks_to_wait_ - looks, share < 0.1 ? 0 : 3);
    wants_two_ = looks_to_wait_ == 0;
  } else if (share < break_even) {
    patience_ = std::max(patience_ - looks, least_patience);
  } else if (credit_ < 0) {
    wants_two_ = false;
    looks_to_wait_ = patience_;
    patience_ = std::min(2 * patience_, most_patience);
  }
}

}  // namespace elsa::internal
