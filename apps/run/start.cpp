// From a Case to the first state of its Run.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "apps/base/text.hpp"
#include "apps/output/snapshot.hpp"
#include "apps/run/run.hpp"
#include "mhd/adapt/regrid.hpp"
#include "mhd/boundary/flux.hpp"
#include "mhd/boundary/walls.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measure/spectrum.hpp"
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
void check_flux(const Discretisation& d, double t, Doubts& doubts) {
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
    const EdgeFlux& total = totals[field];
    const double slack = 1e-5 * total.size + 1e-12 * totals[1 - field].size;
    if (missed[field] > 0.01 * total.gross + slack) {
      const BoundaryEdge& edge = edges[worst[field].second];
      doubts.warn(
          "boundary data",
          fmt::format("the mesh does not resolve the boundary values of {} on {}, near {}: at t = "
                      "{:g} its nodes miss {:.3g}% of what crosses the boundary. To let Elsa "
                      "refine it, add --set accuracy=0.01",
                      field_name(field), in_quotes(d.mesh.parts[edge.part].name),
                      to_string(edge_position(d.mesh, edge, 0.5)), t,
                      100 * missed[field] / total.gross));
    } else if (!d.boundary.is_open(field) && std::abs(total.net) > 0.01 * total.gross + slack) {
      doubts.warn(
          "boundary data",
          fmt::format("at t = {:g} the boundary values of {} have a net outward flux of {:.3g}, "
                      "which a closed domain cannot have. It is taken out of them. Balance them, "
                      "or give one part the line type = \"outflow\"",
                      t, field_name(field), total.net));
    }
  }
}

/// E(k) of each shell up to the last that counts. Shell 0 is the mean, and has none.
std::vector<double> shell_energies(const Formula& spectrum, const Problem& problem,
                                   Doubts& doubts) {
  const double width = shell_width(problem);
  const int last = last_resolved_shell(problem);
  std::vector<double> energies{0};
  for (int s = 1; s <= 16 * last + 16; ++s) {
    if (energies.emplace_back(spectrum(std::array{s * width})) < 0)
      spectrum.refuse(fmt::format("it is negative at k = {:g}", s * width));
  }
  const double all = std::accumulate(energies.begin(), energies.end(), 0.0);
  energies.resize(last + 1);
  const double kept = std::accumulate(energies.begin(), energies.end(), 0.0);
  if (kept == 0)
    spectrum.refuse(
        fmt::format("it is zero for all the waves that the mesh can hold, k = {:g} to {:g}", width,
                    last * width));
  if (kept < 0.99 * all) {
    doubts.warn("random",
                fmt::format("at least {:.0f}% of the random spectrum lies beyond k = {:g}, "
                            "which is all that the mesh can hold. "
                            "It is cut off there, so a finer mesh would get another field. Take a "
                            "steeper spectrum, or add --set accuracy=0.01",
                            100 * (1 - kept / all), last * width));
  }
  while (energies.back() < 1e-20 * kept) energies.pop_back();
  return energies;
}

/// A guess that does not depend on the zero of T, and is right for a fluid that rests in layers.
Vector conduction_profile(const Discretisation& d) {
  const Vector zero = Vector::Zero(d.space.size());
  if (heated_edges(d.problem, d.boundary.periodic()).empty()) return Vector::Zero(d.space.size());
  return solve_once({{&d.stiffness}}, temperature_constraints(d), zero,
                    wall_temperatures(d.problem, d.space, d.boundary.periodic(), 0));
}

State given_start(const Case& c, const Discretisation& d, const std::optional<Solution>& from,
                  Doubts& doubts) {
  State z = interpolate(d, c.initial, c.time.start);
  if (c.start.temperature)
    z[temperature_group] = interpolate(
        d.space, [&](const Vector2& x) { return c.start.temperature(x, c.time.start); });
  if (c.steady_tolerance && d.problem.heat && !c.start.temperature && c.start.from.empty())
    z[temperature_group] = conduction_profile(d);
  const auto add = [&](const State& more) {
    for (std::size_t k = 0; k < more.size(); ++k) z[k] += more[k];
  };
  if (c.start.random) {
    RandomWaves waves = c.start.random->waves;
    waves.shells = shell_energies(c.start.random->spectrum, d.problem, doubts);
    add(random_fields(waves, d));
  }
  if (c.start.from.empty()) return z;
  const Entry& entry = c.document.at("initial").at("from");
  if (!from) entry.refuse("there is no other run to start from here");
  add(entry.blame([&] { return transfer(*from, d); }));
  if (from->d->problem.heat && !d.problem.heat)
    doubts.note("from", "the temperature of initial.from is left out, since this case has none");
  return z;
}

/// The entry to blame for a complaint about the mesh or the boundary conditions.
const Entry& suspect_entry(const Case& c) {
  const Mesh& mesh = c.problem.mesh;
  const bool cannot_split = mesh.is_curved() && c.problem.elements == Elements::scott_vogelius;
  return is_connected(mesh) && !cannot_split ? boundary_entry(c) : c.document.at("mesh");
}

/// Evaluates the data at times all through the run, so that a value that is not finite, or a net
/// flux, is found before the run begins. Warns if the mesh does not resolve the boundary values.
void check_data(const Case& c, const Discretisation& d, Doubts& doubts) {
  interpolate(d, c.initial, c.time.start);
  const bool has_timed_boundary =
      std::ranges::any_of(c.timed_data, [](const TimedData& data) { return !data.parts.empty(); });
  constexpr int samples = 7;
  const double first_stage = std::min(c.time.start + c.time.step / 2, c.time.end);
  for (int k = 0; k <= samples; ++k) {
    const double t = std::lerp(c.time.start, c.time.end, 1.0 * k / samples);
    const double moment = (k < samples ? 1e-5 : -1e-5) * (c.time.end - c.time.start);
    boundary_entry(c).blame([&] {
      check_walls_in_time(d.problem, d.boundary.periodic(), t, t + moment);
      return d.boundary.values(t);
    });
    if (k == 0 || has_timed_boundary) check_flux(d, t, doubts);
    if (k > 0 && k < samples) continue;
    const State zero(2, Vector::Zero(d.field_size()));
    if (c.exact) errors(d, zero, c.exact, t);
    Vector loads = Vector::Zero(unknown_count(d));
    for (const auto& add_load : d.added->loads) add_load(std::max(t, first_stage), loads);
    if (c.problem.forcing) errors(d, zero, c.problem.forcing, std::max(t, first_stage));
  }
}

/// The share of a field's energy that the projection has taken as a gradient. That is gone on any
/// mesh, unlike the thin layer that a wall takes from a field along it.
double share_thrown_away(const Discretisation& d, const Vector& before, const Vector& after) {
  const Vector change = before - after;
  const Vector phi = potential_of(d, [&](int cell, const QuadraturePoint& q) {
    return local_vector_field(d.space, cell, change).value(q);
  });
  const double lost = integrate(d.mesh, [&](int cell, const QuadraturePoint& q) {
    return local_vector_field(d.space, cell, before)
        .value(q)
        .dot(q.grad_phi.transpose() * local_values(d.space, cell, phi));
  });
  const int planar = 2 * d.space.size();
  return lost /
         std::pow(std::max(l2_norm(d, before.head(planar)), l2_norm(d, after.head(planar))), 2);
}

void refuse_loss(const Entry& entry, int field, double share) {
  const std::string cure = field == 0 ? "Give a u that runs along the walls and has the flux of "
                                        "the inlets, such as one from initial.stream"
                                      : "A field that passes through conducting walls belongs in "
                                        "physics.b0, and one from initial.psi has no divergence";
  entry.refuse(fmt::format(
      "{:.0f}% of the energy of this {} in the plane would be thrown away, since it has a "
      "divergence or crosses a wall that it cannot cross. {}",
      100 * std::min(share, 1.0), field_name(field), cure));
}

/// The projected initial data, with `from` for initial.from. Says so if the projection changed them
/// noticeably. Modes that stand alone get the data as they are.
State initial_state(const Case& c, const Discretisation& d, const std::optional<Solution>& from,
                    Doubts& doubts) {
  const State given = given_start(c, d, from, doubts);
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
    const char* key = c.document.has("initial") ? "initial" : "exact";
    const bool is_guess = field == 0 && c.steady_tolerance;
    if (!stays && !is_guess && !from &&
        l2_norm(d, before[field].head(2 * d.space.size())) > 1e-12 * both) {
      const double share = share_thrown_away(d, before[field], after[field]);
      if (share > 0.2) refuse_loss(c.document.at(key), field, share);
    }
    if (stays) {
      c.document.at(key).refuse(fmt::format(
          "the modes would be about this state as it is, but {:.0f}% of its {} has a divergence or "
          "misses the boundary conditions. Mend it, or add [steady] to take it as a guess",
          100 * change / size, field_name(field)));
    }
    if (before[field].isZero(0)) continue;  // a start from rest
    doubts.note(fmt::format("projection of {}", field_name(field)),
                fmt::format("the projection changed the initial {} by {:.0f}% of its size, to "
                            "make it divergence-free and meet the boundary conditions",
                            field_name(field), 100 * change / size));
  }
  return stays ? given : z;
}

Case with_walls_settled(Case c, const std::optional<Solution>& from) {
  if (!c.walls.is_settled) settle_walls(c, from && from->z[plus] != from->z[minus]);
  return c;
}

}  // namespace

Run::Run(Case given, const std::optional<Solution>& from, const RunState* saved)
    : case_(std::make_shared<Case>(with_walls_settled(std::move(given), from))), from_(from) {
  const Case& c = *case_;
  const StartOn start = [&](const Discretisation& d) {
    Doubts unheard;
    return given_start(c, d, from, unheard);
  };
  if (c.accuracy.governs())
    suspect_entry(c).blame([&] {
      passes_ = std::make_unique<Passes>(c, start, saved != nullptr ? &saved->passes : nullptr);
    });
  begin(saved);
  if (passes_ && has_ended_pass()) conclude_pass();
}

const Discretisation& Run::discretise() {
  const Case& c = *case_;
  simulation_.reset();  // its factors make room
  search_.reset();
  suspect_entry(c).blame([&] {
    Problem problem = passes_ ? passes_->problem() : c.problem;
    if (c.marches()) {
      simulation_ =
          std::make_unique<Simulation>(std::move(problem), passes_ ? passes_->method() : c.method);
    } else {
      still_ = {std::make_shared<Discretisation>(std::move(problem)), 0, {}};
    }
  });
  const Discretisation& d = simulation_ ? simulation_->discretisation() : *still_.d;
  columns_ = std::make_unique<Columns>(c, d);
  if (passes_) passes_->use(d);
  return d;
}

/// A later pass toward a steady state goes on from the last one's.
void Run::begin(const RunState* saved) {
  const Case& c = *case_;
  doubts_ = passes_ ? Doubts() : c.doubts;
  for (const Doubt& doubt : c.doubts.all()) doubts_.keep(doubt);
  steadiness_ = {};
  newton_steps_.clear();
  modes_.clear();
  unstable_.clear();
  stability_.begin_pass();
  const Discretisation& d = discretise();
  check_data(c, d, doubts_);

  if (!c.marches()) {
    still_.z = initial_state(c, d, from_, doubts_);
    if (c.steady_tolerance && passes_ && passes_->last_still().d)
      still_.z = with_conserved_of(d, project(d, transfer(passes_->last_still(), d), 0), still_.z);
    if (c.steady_tolerance) search_ = std::make_unique<SteadySearch>(still_, *c.steady_tolerance);
  } else if (saved != nullptr) {
    for (const Doubt& doubt : saved->doubts) {
      if (doubt.topic != "accuracy") doubts_.keep(doubt);
    }
    balance_ = saved->balance;
    steadiness_ = saved->steadiness;
    begin_march(saved->history, saved->solved);
  } else {
    begin_march(start_at(c.time.start, initial_state(c, d, from_, doubts_)));
    balance_ = begin_balance(d, solution().z);
    facts_.emplace();
  }
  // The first row shows any fault in the columns, before the work and before anything is written.
  const Record first = columns_->row(Moment(solution()), {}, facts_.has_value());
  if (facts_) row_ = first;
  if (pass() <= 1) check_summary(first);
  if (facts_ && passes_) passes_->observe(*simulation_, first, *columns_, false);
  if (passes_) follow_summary(passes_->tracks());
}

void Run::check_summary(const Record& first) const {
  for (const Selection& s : case_->output.summary) {
    const Entry& entry = case_->document.at("output").at("summary").at(s.name);
    if (first.has(s.name))
      entry.refuse("history.csv has a column of this name already; choose another");
    try {
      Table rows = s.table == "history" ? Table{first} : rows_of(s.table);
      Track track;
      follow(s, rows.empty() ? mode_rows({Mode()}) : rows, *case_, track);
    } catch (const std::runtime_error& reason) {
      entry.refuse(reason.what());
    }
  }
}

}  // namespace elsa
