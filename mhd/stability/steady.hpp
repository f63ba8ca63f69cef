// A steady state, L x + ½ J(x) x = f, by Newton's method with steps in time that lengthen.
#pragma once

#include <stdexcept>
#include <string>

#include "mhd/stability/modes.hpp"
#include "mhd/stability/resolvent.hpp"

namespace elsa {

struct SteadyStep {
  int number = 0;
  double tau = 0;
  double residual = 0;  ///< of the worst of the equations of u, b and T, over the size of its terms
  bool is_accepted = true;
};

/// The message says why.
struct NoSteadyState : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Its cause lies in the case, so that a finer mesh will not help.
struct EndlessChange : NoSteadyState {
  using NoSteadyState::NoSteadyState;
};

/// With the data of the guess's time. The guess decides what the equations do not
/// determine, such as a mean flow. The state may be unstable.
class SteadySearch {
 public:
  explicit SteadySearch(const Solution& guess, double tolerance = 1e-10);

  /// One Newton step, with one factorisation. Throws NoSteadyState.
  SteadyStep step();

  [[nodiscard]] bool is_steady() const {
    return last_.number > 0 && last_.is_accepted && last_.residual <= tolerance_ &&
           running_away_ == 0 && !creeps_;
  }

  [[nodiscard]] Solution solution() const;

  /// Disturbs an unstable state by its growing mode, or by minus that, so that the search leaves
  /// it.
  void push_along(const Mode& mode, double side);

  /// A quantity that the equations leave open, and that the steady state holds against a small net
  /// force or source. Empty if there is none.
  [[nodiscard]] const std::string& held_by_force() const { return held_by_force_; }

 private:
  using Sizes = std::array<double, 2>;  ///< of u and b together, and of T

  void take_newton_step();
  void linearise();
  void find_drift();
  [[nodiscard]] Sizes sizes_of(const Vector& x) const;
  [[nodiscard]] double share_of(const Vector& part, const Vector& whole) const;
  [[nodiscard]] double relative(int field, const Vector& imbalance) const;
  [[nodiscard]] bool speeds_up(const Vector& delta);

  std::shared_ptr<const Discretisation> shared_;
  const Discretisation& d_;
  const Terms& terms_;
  double t_;
  double tolerance_;
  Resolvent resolvent_;
  Vector load_;
  Vector x_;
  Vector multipliers_;
  Pieces pieces_;       ///< L + J(x)
  Vector stabilising_;  ///< the terms of stabilisation(x), times x
  Vector residual_;
  std::array<double, 3> scales_{};  ///< of the terms in the equation of each field
  std::array<double, 3> peaks_{};
  std::array<double, 3> largest_{};  ///< of the fields themselves
  Sizes rates_{};
  double first_tau_;
  double tau_;
  double longest_;
  SteadyStep last_;
  int pushed_at_ = 0;        ///< the number of a step
  double least_ = HUGE_VAL;  ///< residual so far
  int stalled_ = 0;          ///< steps in a row that rounding has kept from gaining
  int running_away_ = 0;     ///< steps in a row
  double moved_ = HUGE_VAL;  ///< by the last step
  bool creeps_ = false;
  int crept_ = 0;  ///< long steps in a row
  std::string held_by_force_;
};

}  // namespace elsa
