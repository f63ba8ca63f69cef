// How a problem's data change through its time. Steps see the data only at their own times, and
// would pass over a pulse or a switch between those.
#pragma once

#include <map>

#include "mhd/problem.hpp"

namespace elsa {

/// A scalar among the timed data, as the first component of u.
Field as_field(const TimedScalar& scalar, double scale = 1);

class Timeline {
 public:
  /// Samples the data at a few points, closely wherever they bend.
  Timeline(const Problem& problem, double start, double end, double step);

  /// The last time before each jump, in order.
  [[nodiscard]] const std::vector<double>& switches() const { return switches_; }

  /// From this time on the data stand still.
  [[nodiscard]] double settled() const;

  /// Whether the data between two times leave the straight line by over this share of their range.
  [[nodiscard]] bool bends(double from, double to, double share) const;

  /// A time at which the data do something that these equal steps never see.
  [[nodiscard]] std::optional<double> missed_by(double step, double theta) const;

  /// A bound on the change that the varying part of the data can make in u or b.
  [[nodiscard]] double largest_effect() const;

 private:
  /// One weighted sum of values for u and one for b, for each of the data.
  using Signal = Eigen::ArrayXd;
  struct Probe {
    Field field;
    bool is_force = false;
    std::vector<Vector2> points;
  };

  const Signal& sample(double t);
  void refine(double from, double to);
  [[nodiscard]] Signal range() const;
  [[nodiscard]] Signal interpolated(double t) const;

  double start_;
  double end_;
  std::vector<Probe> probes_;
  std::map<double, Signal> samples_;
  Signal lowest_;
  Signal highest_;
  std::vector<double> switches_;
};

}  // namespace elsa
