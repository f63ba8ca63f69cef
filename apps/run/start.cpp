#include "apps/run/start.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/base/warnings.hpp"
#include "apps/run/random_start.hpp"
#include "apps/store/other_run.hpp"
#include "fem/edge.hpp"
#include "mhd/boundary/boundary_flux.hpp"
#include "mhd/boundary/wall_checks.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"
#include "mhd/terms.hpp"

namespace elsa {
namespace {

const Entry& boundary_entry(const Case& c) {
  for (const char* key : {"boundary", "exact"}) {
    if (const Entry* entry = c.document.find(key)) return *entry;
  }
  return c.document;
}

/// Compares, edge by edge, what the data carry through the boundary with what their nodal values
/// do.
void check_flux(const Discretisation& d, double t) {
  const std::vector<BoundaryEdge> edges = d.boundary.edges(BoundaryType::value);
  std::array<EdgeFlux, 2> totals;
  std::array<double, 2> missed{};
  std::array<std::pair<double, std::size_t>, 2> worst{};
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const std::array<EdgeFlux, 2> fluxes = flux_of_data(d.problem, edges[e], t);
    for (const int field : {0, 1}) {
      const auto& [net, gross, size, nodal] = fluxes[field];
      totals[field] = {totals[field].net + net, totals[field].gross + gross,
                       totals[field].size + size};
      missed[field] += std::abs(net - nodal);
      worst[field] = std::max(worst[field], {std::abs(net - nodal), e});
    }
  }
  for (const int field : {0, 1}) {
    const char* name = field == 0 ? "u" : "b";
    const EdgeFlux& total = totals[field];
    const double slack = 1e-5 * total.size + 1e-12 * totals[1 - field].size;
    if (missed[field] > 0.01 * total.gross + slack) {
      const BoundaryEdge& edge = edges[worst[field].second];
      warn("boundary data",
           fmt::format("the mesh does not resolve the boundary values of {} on {}, near {}: at t = "
                       "{:g} its nodes miss {:.3g}% of what crosses the boundary. Refine it there",
                       name, in_quotes(d.mesh.parts[edge.part].name),
                       to_string(edge_position(d.mesh, edge, 0.5)), t,
                       100 * missed[field] / total.gross));
    } else if (!d.boundary.is_open(field) && std::abs(total.net) > 0.01 * total.gross + slack) {
      warn("boundary data",
           fmt::format("at t = {:g} the boundary values of {} have a net outward flux of {:.3g}, "
                       "which a closed domain cannot have. It is taken out of them",
                       t, name, total.net));
    }
  }
}

const Entry& suspect_entry(const Case& c) {
  const Mesh& mesh = c.problem.mesh;
  const bool cannot_split = mesh.is_curved() && c.problem.elements == Elements::scott_vogelius;
  return is_connected(mesh) && !cannot_split ? boundary_entry(c) : c.document.at("mesh");
}

State given_start(const Case& c, const Discretisation& d) {
  State z = interpolate(d, c.initial, c.time.start);
  if (c.start.temperature)
    z[temperature_group] = interpolate(
        d.space, [&](const Vector2& x) { return c.start.temperature(x, c.time.start); });
  const auto add = [&](const State& more) {
    for (std::size_t k = 0; k < more.size(); ++k) z[k] += more[k];
  };
  if (c.start.random) add(random_fields(*c.start.random, d));
  if (!c.start.from.empty())
    add(c.document.at("initial").at("from").blame(
        [&] { return state_of_other_run(c.start.from, d); }));
  return z;
}

}  // namespace

std::unique_ptr<Simulation> make_simulation(const Case& c) {
  return suspect_entry(c).blame([&] { return std::make_unique<Simulation>(c.problem, c.method); });
}

std::unique_ptr<Discretisation> make_discretisation(const Case& c) {
  return suspect_entry(c).blame([&] { return std::make_unique<Discretisation>(c.problem); });
}

void check_data(const Case& c, const Discretisation& d) {
  if (const auto corner = find_slow_corner(d.problem, d.boundary.periodic()))
    warn("corner", *corner);
  interpolate(d, c.initial, c.time.start);
  const bool has_timed_boundary =
      std::ranges::any_of(c.timed_data, [](const TimedData& data) { return !data.parts.empty(); });
  constexpr int samples = 7;
  const double first_stage = std::min(c.time.start + c.time.step / 2, c.time.end);
  for (int k = 0; k <= samples; ++k) {
    const double t = std::lerp(c.time.start, c.time.end, 1.0 * k / samples);
    boundary_entry(c).blame([&] { return d.boundary.values(t); });
    if (k == 0 || has_timed_boundary) check_flux(d, t);
    if (k > 0 && k < samples) continue;
    const State zero(2, Vector::Zero(d.field_size()));
    if (c.exact) errors(d, zero, c.exact, t);
    Vector loads = Vector::Zero(unknown_count(d));
    for (const auto& add_load : d.added->loads) add_load(std::max(t, first_stage), loads);
    if (c.problem.forcing) errors(d, zero, c.problem.forcing, std::max(t, first_stage));
  }
}

History initial_history(const Case& c, const Discretisation& d) {
  const State given = given_start(c, d);
  const State z = project(d, given, c.time.start);
  const std::array before = {velocity(given), induced_field(given)};
  const std::array after = {velocity(z), induced_field(z)};
  const double both = l2_norm(d, given[plus]) + l2_norm(d, given[minus]);
  if (!std::isfinite(both + l2_norm(d, z[plus]) + l2_norm(d, z[minus])))
    c.document.refuse("the initial or boundary values are too large to compute with");
  const bool stays = c.modes && !c.steady_tolerance;
  for (const int field : {0, 1}) {
    const double size = std::max(l2_norm(d, before[field]), l2_norm(d, after[field]));
    const double change = l2_norm(d, after[field] - before[field]);
    if (!c.initial || change <= 0.01 * size || change <= 1e-12 * both) continue;
    if (stays) {
      warn("base", fmt::format("the modes are about [initial] as it is, but {:.0f}% of its {} has "
                               "a divergence or misses the "
                               "boundary conditions",
                               100 * change / size, field_name(field)));
    } else {
      note(
          fmt::format("the projection changed the initial {} by {:.0f}% of its size, to make it "
                      "divergence-free "
                      "and meet the boundary conditions",
                      field_name(field), 100 * change / size));
    }
  }
  return start_at(c.time.start, stays ? given : z);
}

}  // namespace elsa
