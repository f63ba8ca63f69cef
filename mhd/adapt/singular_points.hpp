// The points of the boundary at which no mesh can resolve the fields: a corner that points into the
// fluid, a change of condition along a wall, and a jump in the boundary values.
#pragma once

#include "mhd/boundary/walls.hpp"

namespace elsa {

struct SingularPoint {
  Vector2 x;
  bool is_of_flow = true;   ///< and not only of T
  std::set<int> torn = {};  ///< the parts on which u jumps there, so that their force is infinite
  double range = 0;         ///< within which errors count less
};

class SingularPoints {
 public:
  /// With the boundary values between two times. A turn of under `smooth` is no corner. Errors
  /// still count nearly in full at the `probes`.
  SingularPoints(const Problem& problem, double start, double end, double smooth,
                 const std::vector<Vector2>& probes);

  [[nodiscard]] const std::vector<SingularPoint>& all() const { return points_; }

  /// How much an error at x counts: its distance from the nearest, over a length of the domain, and
  /// at most 1.
  [[nodiscard]] double weight(const Vector2& x) const;

 private:
  [[nodiscard]] double distance(const Vector2& a, const Vector2& b) const;

  std::vector<SingularPoint> points_;
  Vector2 periods_;  ///< infinite where there is none
};

}  // namespace elsa
