#include "apps/run/start.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/common/program.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

const Entry& boundary_entry(const Case& c) {
  for (const char* key : {"boundary", "exact"}) {
    if (const Entry* entry = c.document.find(key)) return *entry;
  }
  return c.document;
}

}  // namespace

std::unique_ptr<Simulation> make_simulation(const Case& c) {
  const Entry& suspect = is_connected(c.problem.mesh) ? boundary_entry(c) : c.document.at("mesh");
  return suspect.blame([&] { return std::make_unique<Simulation>(c.problem, c.method); });
}

void check_data(const Case& c, const Discretisation& d) {
  interpolate(d, c.initial, c.time.start);
  constexpr int samples = 7;
  const double first_stage = std::min(c.time.start + c.time.step / 2, c.time.end);
  for (int k = 0; k <= samples; ++k) {
    const double t = std::lerp(c.time.start, c.time.end, 1.0 * k / samples);
    boundary_entry(c).blame([&] { return d.boundary.values(t); });
    if (k > 0 && k < samples) continue;
    const State zero(2, Vector::Zero(d.field_size()));
    if (c.exact) errors(d, zero, c.exact, t);
    if (c.problem.forcing) errors(d, zero, c.problem.forcing, std::max(t, first_stage));
  }
}

History initial_history(const Case& c, const Discretisation& d) {
  const State given = interpolate(d, c.initial, c.time.start);
  const State z = project(d, given, c.time.start);
  const State change = combine(1, z, -1, given);
  const double size = std::max({l2_norm(d, z[plus]), l2_norm(d, z[minus]), l2_norm(d, given[plus]),
                                l2_norm(d, given[minus])});
  if (!std::isfinite(size))
    c.document.refuse("the initial or boundary values are too large to compute with");
  for (const auto& [name, field] :
       {std::pair{"u", velocity(change)}, {"b", induced_field(change)}}) {
    if (!c.initial || l2_norm(d, field) <= 0.01 * size) continue;
    note(fmt::format(
        "the projection changed the initial {} by {:.0f}% of the fields' size, to make it "
        "divergence-free and meet the boundary conditions",
        name, 100 * l2_norm(d, field) / size));
  }
  return start_at(c.time.start, z);
}

}  // namespace elsa
