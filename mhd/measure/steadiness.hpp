// Whether a run has come near its steady state.
#pragma once

#include "mhd/solution.hpp"

namespace elsa {

/// A slow flow has a small rate however far it still has to go. So it must be this near too.
constexpr double steady_distance = 1e-3;

struct Steadiness {
  double rate = -1;      ///< |dz/dt| / |z| over the last step; negative before the first
  double distance = -1;  ///< a bound on how far u or b is from standing still, over its size
  std::array<double, 3> peaks{};  ///< the largest ‖u‖, ‖b‖ and ‖T‖ so far

  /// After the step from `before` to the solution.
  void update(const Level& before, const Solution& solution);

  [[nodiscard]] bool is_within(double wanted_rate) const {
    return distance >= 0 && distance < steady_distance && rate < wanted_rate;
  }
};

}  // namespace elsa
