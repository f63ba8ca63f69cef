#include "apps/watch/steady.hpp"

#include "timestep/iteration.hpp"

namespace elsa {

double rate_of_change(const History& history, const System& system) {
  const Level& now = history.now();
  const Level& before = history.levels[1];
  return largest_change(relative_distances(system, now.z, before.z)) / (now.t - before.t);
}

}  // namespace elsa
