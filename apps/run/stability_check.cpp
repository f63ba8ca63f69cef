#include "apps/run/stability_check.hpp"

#include <utility>

#include "apps/run/cautions.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {

void StabilityCheck::begin_pass() {
  if (!present_.empty()) earlier_ = std::exchange(present_, {});
}

double StabilityCheck::error_of(std::complex<double> rate) const {
  double error = HUGE_VAL;
  for (const std::complex<double> other : earlier_)
    error =
        std::min(error, std::max(std::abs((rate - other).real()), 0.3 * std::abs(rate - other)));
  return error;
}

/// A pattern that can slide along a periodic side has a mode that is neutral on the finest mesh. So
/// an error that is tiny beside the slowest diffusion is let pass.
std::optional<Mode> StabilityCheck::leaving_mode(const Solution& state,
                                                 const AccuracyPlan& accuracy, Doubts& doubts) {
  const double slow = accuracy.governs_mesh ? slowest_diffusion(*state.d) : 0;
  std::optional<Mode> mode = growing_mode(state, slow);
  if (!mode) return mode;
  const std::complex<double> rate = present_.emplace_back(mode->rate);
  const bool grows = rate.real() > neutral_growth(state);
  const double error = grows && earlier_.empty() ? 0 : error_of(rate);
  if (accuracy.governs_mesh && rate.real() < std::max(slow, 0.01 * std::abs(rate)) &&
      error >
          std::max({std::abs(rate.real()), 0.1 * accuracy.target * slow, neutral_growth(state)})) {
    doubts.warn(
        "stability",
        fmt::format("this state may or may not be stable. A mode has the growth rate {:.2g}, "
                    "which is zero within its error",
                    rate.real()));
    return std::nullopt;
  }
  return grows && is_believable(*mode, doubts) ? mode : std::nullopt;
}

}  // namespace elsa
