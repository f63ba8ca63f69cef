// In the plane a wall can fix one component of b. If both are given, the multiplier r of div b = 0
// takes up the excess. It should be zero, and its gradient acts on b as an electric field would.
#pragma once

#include <optional>

#include "mhd/solution.hpp"

namespace elsa {

/// ‖r‖ over ‖νₘ j‖, if it is large enough to matter.
std::optional<double> excess_of_multiplier(const Solution& solution, double rounding);

}  // namespace elsa
