// The choices that make a method. Method{} has the safe defaults of a case file.
#pragma once

#include <cstdint>

#include "fem/solve/linear_solver.hpp"
#include "mhd/problem.hpp"
#include "timestep/adaptive.hpp"
#include "timestep/dln.hpp"

namespace elsa {

enum class SchemeKind : std::uint8_t { midpoint, dln, backward_euler, bdf2 };

/// What solves the nonlinear equation of a step. `automatic` takes the cheaper or the safer.
enum class Nonlinear : std::uint8_t { automatic, partitioned, newton };

enum class Acceleration : std::uint8_t { none, anderson };

/// The boundary values of a half step.
enum class BoundaryTiming : std::uint8_t {
  averaged,  ///< the mean of zₙ and the data at tₙ₊₁, so that (7) lands on the data
  sampled,   ///< the data at tₙ + τ/2, which leaves an alternating error on the boundary
};

struct Method {
  SchemeKind scheme = SchemeKind::midpoint;
  Nonlinear nonlinear = Nonlinear::automatic;
  SolverKind solver = SolverKind::reuse;
  BoundaryTiming boundary = BoundaryTiming::averaged;
  Acceleration acceleration = Acceleration::none;

  double tolerance = 0;  ///< of the iteration. 0 is 10⁻⁶, or a tenth of the steps' if that is less
  int max_iterations = 200;
  StoppingRule stopping_rule = largest_change;

  /// Stop on an estimate of the distance to the limit, for u and b each, and not on (6).
  /// `automatic` always does.
  bool stop_on_distance = true;

  /// What `reuse` leaves of a sweep's linear error. If the iteration contracts faster than this,
  /// the leftover passes for a change in (6), and costs iterates that exact solves would not take.
  double linear_reduction = 1.0 / 300;
  bool newton_fits = true;  ///< in memory. If not, `automatic` stays partitioned

  double step = 0;                ///< the length of constant steps, or 0 for adaptive ones
  AdaptiveOptions adaptive = {};  ///< a first or a shortest step of 0 is chosen from the interval

  /// In adaptive steps, a field that grows counts with the size that it will have this share of the
  /// run later.
  double foresight = 1e-3;
  long landings = 1;  ///< adaptive steps land on the ends of this many equal parts of the run

  long damped_start = 0;  ///< this many steps by backward Euler first

  long regridded_at = 0;  ///< the number of the last step on another mesh

  /// Damp the steps in which the midpoint rule would make a field ring.
  bool damp_ringing = true;
  double delta = usual_dln_delta;  ///< of `dln`

  /// What the paper does without: the balance of gravity, terms against false modes, steps that
  /// follow the data within them, and a pressure for the end of each step.
  bool has_safeguards = true;

  /// PIM: the midpoint rule, with the partitioned iteration (5) until (6), and no damping.
  static Method paper() {
    return {.nonlinear = Nonlinear::partitioned,
            .tolerance = 1e-6,
            .stop_on_distance = false,
            .damp_ringing = false,
            .has_safeguards = false};
  }
};

/// The method with the choices made that follow from the others. This and the next two throw
/// std::invalid_argument, naming the pair, if two choices do not go together.
Method completed(Method method);
void check_method_for_adaptive_steps(const Method& method);
void check_method_for_problem(const Method& method, const Problem& problem);

/// Such as "a temperature needs". Null if, but for its added terms, z⁺ and z⁻ can be solved apart.
const char* why_newton_is_needed(const Problem& problem);

}  // namespace elsa
