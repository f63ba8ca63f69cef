#pragma once

#include <cfloat>
#include <cmath>

namespace elsa {

/// The share of a step that rounding may have added to a time near t.
inline double step_slack(double t, double tau) {
  return 1e-6 + 4 * DBL_EPSILON * std::abs(t) / tau;
}

}  // namespace elsa
