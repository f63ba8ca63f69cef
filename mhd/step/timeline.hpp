// How a problem's data change through its time. Steps see the data only at their own times, and
// would pass over a pulse or a switch between those.
#pragma once

#include <map>

#include "mhd/problem.hpp"
#include "timestep/schemes.hpp"

namespace elsa {

/// A scalar among the timed data, as the first component of u.
Field as_field(const TimedScalar& scalar, double scale = 1);

/// An applied field among them, as b.
Field as_field(const std::function<Vector2(const Vector2&, double)>& b0);

class Timeline {
 public:
  /// Of the run's length. A jump so near to a time counts as being at it.
  static constexpr double same_time = 1e-9;

  /// Samples the data at a few points, closely wherever they bend.
  Timeline(const Problem& problem, double start, double end, double step);

  /// The last time before the next jump, or infinity. A jump at t itself is not the next.
  [[nodiscard]] double next_switch(double t) const;

  /// Whether the data jump between two times, or at either.
  [[nodiscard]] bool jumps(double from, double to) const;

  /// From this time on the data stand still.
  [[nodiscard]] double settled() const;

  /// Whether the data between two times leave the straight line by over this share of their range.
  [[nodiscard]] bool bends(double from, double to, double share) const;

  /// Whether they jump or bend so much that one step between these times would miscount them.
  [[nodiscard]] bool is_rough(double from, double to) const;

  /// The ends of shorter steps that would not.
  [[nodiscard]] std::set<double> cuts(double from, double to) const;

  /// A bound on the change that the varying part of the data can make in u or b.
  [[nodiscard]] double largest_effect() const;

 private:
  /// A weighted sum of values for each component of u and b, for each of the data.
  using Signal = Eigen::ArrayXd;
  struct Probe {
    Field field;
    bool is_force = false;
    std::vector<Vector2> points;
  };

  bool finds_short_pulse(std::set<double> times, int count);
  const Signal& sample(double t);
  void refine(double from, double to, const Signal& wider_bend);
  void add_cuts(double from, double to, std::set<double>& cuts) const;
  [[nodiscard]] Signal floor() const;
  [[nodiscard]] Signal range() const { return (highest_ - lowest_).max(floor()); }
  [[nodiscard]] Signal mean_of(const std::function<Signal(const Signal&)>& f) const;  ///< over time
  [[nodiscard]] Signal interpolated(double t) const;

  double start_;
  double end_;
  double slack_;  ///< within which two times are the same
  std::vector<Probe> probes_;
  std::map<double, Signal> samples_;
  Signal lowest_;
  Signal highest_;
  Signal mean_;
  Signal spread_;  ///< the mean distance from that
  std::vector<double> switches_;
};

/// The scheme's step, but in parts where the data are rough, so that it has their true mean. A
/// scheme with more levels does not reach back over such a place.
Step step_in_parts(const Timeline& timeline, const Scheme& scheme, const History& history,
                   double t_next, Iteration& iteration);

}  // namespace elsa
