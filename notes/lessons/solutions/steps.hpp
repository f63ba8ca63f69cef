// Lesson 16. Choosing the steps of the midpoint rule, for one number y(t).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

struct Level {
  double t;
  double y;
};

using Levels = std::array<Level, 3>;  // the last three, the oldest first

inline double predict(const Levels& past, double t) {
  // Exercise 16.1: the parabola through the three levels, at the time t.
  const auto& [a, b, c] = past;
  const double older = (b.y - a.y) / (b.t - a.t);
  const double newer = (c.y - b.y) / (c.t - b.t);
  return c.y + (t - c.t) * (newer + (t - b.t) * (newer - older) / (c.t - a.t));
  // End of 16.1
}

inline double local_error(const Levels& past, const Level& next) {
  // Exercise 16.2: the estimate T of (11), for the step of the midpoint rule that led to `next`.
  const double tau = next.t - past[2].t;
  const double p = (past[2].t - past[1].t) / tau;
  const double q = (past[1].t - past[0].t) / tau;
  const double r = 1.0 / 24 + (1 + p) * (1 + 2 * p + q) / 8;
  return std::abs(next.y - predict(past, next.t)) / ((24 * r - 1) * std::abs(next.y));
  // End of 16.2
}

inline double next_step(double tau, double error, double tolerance) {
  // Exercise 16.3: the step of (12), with ζ = 0.95.
  return tau * std::clamp(0.95 * std::cbrt(tolerance / error), 0.2, 1.5);
  // End of 16.3
}
