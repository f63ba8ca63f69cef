// What a time-stepping method knows of a solution. Nothing here depends on a mesh.
#pragma once

#include <Eigen/Core>
#include <deque>
#include <vector>

namespace elsa {

using Vector = Eigen::VectorXd;

/// The unknowns, in the groups that are solved for and measured apart. In MHD: z⁺ and z⁻.
using State = std::vector<Vector>;

/// a·x + b·y
inline State combine(double a, const State& x, double b, const State& y) {
  State sum(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) sum[i] = a * x[i] + b * y[i];
  return sum;
}

struct Level {
  double t = 0;
  State z;
};

/// All that the next step depends on. Only the time loop changes it.
struct History {
  std::deque<Level> levels;  ///< zₙ, zₙ₋₁, zₙ₋₂, as far as they exist
  double next_tau = 0;       ///< the step that the controller proposes; 0 before it has spoken
  long steps = 0;            ///< accepted
  long rejected = 0;
  long forced = 0;      ///< accepted at the shortest step, although their error was too large
  long iterations = 0;  ///< in the accepted steps

  [[nodiscard]] const Level& now() const { return levels.front(); }
};

inline History start_at(double t, State z) { return {{Level{t, std::move(z)}}}; }

}  // namespace elsa
