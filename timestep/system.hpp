// What a time-stepping method asks of an equation z′ = F(t, z).
#pragma once

#include "timestep/state.hpp"

namespace elsa {

/// The equation α (z − base) = F(t, z). Every scheme here poses one in each step.
struct Implicit {
  double t = 0;      ///< the time that z belongs to
  double t_end = 0;  ///< the end of the step
  double theta = 1;  ///< z = θ z(t_end) + rest
  double alpha = 0;
  State base;
  State rest = {};  ///< empty for (1 − θ) base, as in every one-step scheme
  bool only_corrects =
      false;  ///< the step has been taken, so the data count as they are at t alone

  /// The z from which the step ends at these values.
  [[nodiscard]] State leading_to(const State& at_end) const {
    return rest.empty() ? combine(theta, at_end, 1 - theta, base) : combine(theta, at_end, 1, rest);
  }
};

class System {
 public:
  virtual ~System() = default;

  /// Does the work that all iterates of a step share.
  virtual void prepare(const Implicit& equation) = 0;

  /// One iterate: solves the equation with its nonlinear part taken from `lagged`.
  virtual State sweep(const State& lagged) = 0;

  /// For sweeps that are solved only roughly. z came from the last one and will be accepted, so
  /// shrink its remaining error by the factor `reduction`.
  virtual void finish(State& /*z*/, double /*reduction*/) {}

  /// How far the sweep from `lagged` to z has moved, for the stopping rule. Unless overridden, the
  /// relative distance of each group.
  virtual std::vector<double> changes(const State& z, const State& lagged);

  /// Of one group of unknowns.
  [[nodiscard]] virtual double norm(const Vector& z) const = 0;

  /// A size that the data of the step make natural for z, even if z is zero.
  [[nodiscard]] virtual double data_scale() const { return 0; }
};

/// ‖z − other‖ / ‖z‖ for each group. A group may be zero, so ‖z‖ counts as at least a thousandth of
/// the largest group's norm, and of the data's scale.
std::vector<double> relative_distances(const System& system, const State& z, const State& other);

}  // namespace elsa
