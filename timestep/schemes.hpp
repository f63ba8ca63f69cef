// A scheme is a function that makes a step from the history. It changes nothing.
#pragma once

#include "timestep/iteration.hpp"

namespace elsa {

using Scheme = std::function<Step(const History& history, double t_next, Iteration& iteration)>;

/// The midpoint rule, as backward Euler over half the step and an extrapolation: (4) to (7).
Step midpoint_step(const History& history, double t_next, Iteration& iteration);

/// First order, and damps what the midpoint rule lets ring.
Step backward_euler_step(const History& history, double t_next, Iteration& iteration);

/// BDF2-AB2, equation (8), for constant steps only. With one level, it takes a midpoint step.
Step bdf2_step(const History& history, double t_next, Iteration& iteration);

/// Backward Euler for the first steps of a run, then the given scheme.
Scheme with_damped_start(long steps, Scheme scheme);

/// The straight line through the last two levels, at time t; with one level, that level.
State extrapolate(const History& history, double t);

}  // namespace elsa
