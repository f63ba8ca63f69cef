#include "timestep/system.hpp"

#include <algorithm>

namespace elsa {

std::vector<double> System::changes(const State& z, const State& lagged) {
  return relative_distances(*this, z, lagged);
}

std::vector<double> relative_distances(const System& system, const State& z, const State& other) {
  std::vector<double> norms;
  for (const Vector& group : z) norms.push_back(system.norm(group));
  const double floor = 1e-3 * std::max(std::ranges::max(norms), system.data_scale());

  std::vector<double> distances;
  for (std::size_t i = 0; i < z.size(); ++i) {
    const double distance = system.norm(z[i] - other[i]);
    distances.push_back(distance == 0 ? 0 : distance / std::max(norms[i], floor));
  }
  return distances;
}

}  // namespace elsa
