// A problem and a method, put together.
#pragma once

#include <memory>
#include <optional>

#include "mhd/mhd_system.hpp"
#include "timestep/dln.hpp"
#include "timestep/time_loop.hpp"

namespace elsa {

/// `pim` is the midpoint rule with the partitioned iteration, and `monolithic` with Newton's
/// method.
enum class SchemeKind : std::uint8_t { pim, bdf2, monolithic, backward_euler, midpoint, dln };

/// What solves the nonlinear equation of a step. `automatic` takes the cheaper or the safer.
enum class Nonlinear : std::uint8_t { partitioned, newton, automatic };

enum class Acceleration : std::uint8_t { none, anderson };

struct Method {
  SchemeKind scheme = SchemeKind::pim;
  SolverKind solver = SolverKind::reuse;
  BoundaryTiming boundary = BoundaryTiming::averaged;
  Acceleration acceleration = Acceleration::none;
  double tolerance = 1e-6;  ///< of the iteration
  int max_iterations = 200;
  StoppingRule stopping_rule = largest_change;
  long damped_start = 0;  ///< this many steps by backward Euler first

  /// What `reuse` leaves of a sweep's linear error. If the iteration contracts faster than this,
  /// the leftover passes for a change in (6), and costs iterates that exact solves would not take.
  double linear_reduction = SystemOptions{}.linear_reduction;

  std::optional<Nonlinear> nonlinear = std::nullopt;
  bool newton_fits = true;  ///< in memory. If not, `automatic` stays partitioned

  /// Stop on an estimate of the distance to the limit, for u and b each, and not on (6).
  /// `automatic` always does.
  bool stop_on_distance = false;

  /// Where the midpoint rule would make u or b ring, let backward Euler finish that field's step.
  bool damp_ringing = false;

  double delta = usual_dln_delta;  ///< of `dln`
};

/// Method::nonlinear if it is given. Otherwise Newton for `monolithic`, and partitioned for the
/// rest. It is `automatic` only if the scheme and the acceleration leave a choice.
Nonlinear nonlinear_of(const Method& method);

/// Throws std::invalid_argument, naming the pair, if two choices do not go together.
void check_method(const Method& method);
void check_method_for_adaptive_steps(const Method& method);
void check_method_for_problem(const Method& method, const Problem& problem);

class Simulation {
 public:
  Simulation(Problem problem, const Method& method);

  [[nodiscard]] const Discretisation& discretisation() const { return d_; }
  [[nodiscard]] const MhdSystem& system() const { return *system_; }

  /// Takes the method's steps with a scheme of your own.
  void set_scheme(Scheme scheme) { scheme_ = std::move(scheme); }

  /// Advances the history to the time `end`.
  void run(History& history, double end, const StepControl& control, Observers observers = {});

 private:
  Discretisation d_;
  std::unique_ptr<MhdSystem> system_;
  Scheme scheme_;
  IterationOptions iteration_options_;
};

}  // namespace elsa
