#include "mhd/step/distance.hpp"

#include <algorithm>
#include <cmath>

#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {

/// q, over two sweeps, since u and b can take turns.
double DistanceToLimit::contraction(int field) const {
  const std::vector<double>& delta = changes_[field];
  if (delta.size() < 2) return 0;
  const std::size_t back = std::min<std::size_t>(2, delta.size() - 1);
  const double before = delta[delta.size() - 1 - back];
  return delta.back() < before ? std::pow(delta.back() / before, 1.0 / static_cast<double>(back))
                               : 1;
}

std::vector<double> DistanceToLimit::after_sweep(const State& z, const State& lagged,
                                                 double rounding) {
  const State fields = physical_fields(z);
  const State moves = physical_fields(combine(1, z, -1, lagged));
  std::vector<double> sizes;
  for (const Vector& values : fields)
    sizes.push_back(field_scale(*d_, static_cast<int>(sizes.size()), values));
  std::vector<double> distances(fields.size(), 0.0);
  slowest_.push_back(0);
  for (int field = 0; field < std::ssize(fields); ++field) {
    const double noise = rounding_in_field(*d_, field, z, rounding);
    const double last_digit =  // a smaller change would not show
        1e-16 * (field == temperature_group ? sizes[field] : sizes[0] + sizes[1]);
    const double change = changes_[field].emplace_back(l2_norm(*d_, moves[field]));
    if (!std::isfinite(change)) return std::vector<double>(fields.size(), NAN);
    const double q = contraction(field);
    const double by_lag = std::max(change, chi_ * std::max(change, last_digit));
    // Rounding is known only roughly. Far under its level it is certain, and near it the sign is
    // that the changes have stopped falling.
    const double doubt = q < 0.5 ? 1e-3 : 1;
    if (by_lag <= (q < 1 ? doubt : 100) * noise) continue;
    const double size = std::max({sizes[field], change, last_digit});
    distances[field] = std::max(by_lag, change * q / std::max(1 - q, 1e-3)) / size;
    if (distances[field] > tolerance_ && change > 100 * noise)
      slowest_.back() = std::max(slowest_.back(), change / size);
  }
  return distances;
}

double DistanceToLimit::sweeps_to_go() const {
  const double now = slowest_.back();
  if (now <= 10 * tolerance_) return 0;
  const double gained = slowest_[slowest_.size() - 5] / now;  // in four sweeps
  return gained > 1 ? 4 * std::log(now / tolerance_) / std::log(gained) : HUGE_VAL;
}

}  // namespace elsa
