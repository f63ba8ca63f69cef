// One attempted step, and what became of it.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstdint>
#include <optional>

#include "timestep/system.hpp"

namespace elsa {

/// The solution of a step's implicit equation. For the midpoint rule, the half step.
struct Stage {
  double t = 0;
  double theta = 1;
  State z;
  int iterations = 0;
  double change = 0;  ///< δ of the last iterate
  bool converged = false;
};

struct Step {
  double tau = 0;
  Stage stage;
  Level end;
};

enum class Verdict : std::uint8_t {
  accepted,
  forced,    ///< accepted with too large an error, because no shorter step is allowed
  rejected,  ///< to be taken again, shorter
  failed,    ///< the iteration did not converge, and no shorter step is allowed
};

struct Decision {
  Verdict verdict = Verdict::accepted;
  double next_tau = 0;
  std::optional<double> error_estimate = std::nullopt;  ///< T of equation (11)
};

/// The share of a step that rounding may have added to a time near t.
inline double step_slack(double t, double tau) {
  return 1e-6 + 4 * DBL_EPSILON * std::abs(t) / tau;
}

}  // namespace elsa
