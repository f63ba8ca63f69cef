// A steady state, L x + ½ J(x) x = f, by Newton's method with steps in time that lengthen.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "mhd/discretisation.hpp"

namespace elsa {

struct SteadyStep {
  int number = 0;
  double tau = 0;
  double residual = 0;  ///< of the worst of the equations of u, b and T, over the size of its terms
  bool is_accepted = true;
};

struct SteadyState {
  State z;
  State pressures;  ///< p⁺ and p⁻
  int steps = 0;    ///< one factorisation each, those that were rejected included
  double residual = 0;
  /// A quantity that the equations leave open was held against a small net force or source. Empty
  /// if there is none.
  std::string held_by_force = {};
};

/// The message says why.
struct NoSteadyState : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// With the data of t = 0. The guess must meet the boundary conditions, as `project` leaves it, and
/// keeps whatever the equations do not determine, such as a mean flow. The state may be unstable.
SteadyState find_steady_state(const Discretisation& d, const State& guess, double tolerance = 1e-10,
                              const std::function<void(const SteadyStep&)>& watch = nullptr);

}  // namespace elsa
