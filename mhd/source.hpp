// A source that depends on the fields at its own point, and on their first derivatives there. So
// are Coriolis's force, a quadratic drag, Joule's heat and the α-effect.
#pragma once

#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "fem/algebra.hpp"

namespace elsa {

/// A component of a field or its derivative, with a sign.
struct Local {
  static constexpr int temperature = 6;

  int field = 0;       ///< u₁ u₂ u₃ b₁ b₂ b₃ T
  int direction = -1;  ///< 0 for ∂/∂x, and 1 for ∂/∂y
  double sign = 1;
};
using LocalSum = std::vector<Local>;  ///< such as the current, ∂b₂/∂x − ∂b₁/∂y

/// The right side gains (F(w) − F(w₀) + load, v), where w and v are such sums of the fields and of
/// the test functions. A force has v = u₁, say, and an electromotive force the curl of b.
/// w₀ is a state of rest, and zero for a linear source.
struct Source {
  LocalSum test;
  std::vector<LocalSum> inputs;

  /// F(w) − F(w₀), which also puts each ∂F/∂w into `slopes`. It may throw NoValue.
  std::function<double(const Vector2& x, double t, std::span<const double> w,
                       std::span<double> slopes)>
      of;

  bool is_linear = false;  ///< and the same at all times, so that its matrices are made once
  std::function<double(const Vector2& x, double t)> load = nullptr;
  std::string name = "a source";  ///< for messages
  bool may_jump = false;          ///< at some value of w
};

/// A source or its derivative is not finite. A shorter step may stay clear of those fields.
struct NoValue : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace elsa
