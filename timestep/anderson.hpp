// Anderson acceleration. The plain iteration starts each sweep from the last result. This starts it
// from the mixture of recent results whose changes would cancel best if the sweep were linear.
#pragma once

#include "timestep/iteration.hpp"

namespace elsa {

/// Mixes up to depth + 1 results. The accepted iterate is still the result of a sweep.
NextIterate anderson_acceleration(int depth = 30);

}  // namespace elsa
