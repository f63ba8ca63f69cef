// What a pass keeps of its solutions, and how far that lies from the pass before.
#include "apps/output/snapshot.hpp"
#include "apps/run/findings.hpp"
#include "mhd/boundary/harmonic.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measure/symptoms.hpp"
#include "mhd/stability/rates.hpp"

namespace elsa {
namespace {

using Sample = Eigen::Matrix<double, 9, 1>;  // x, y, u, b and T

Sample sample_at(const Moment& m, int cell, const QuadraturePoint& q) {
  const State& z = m.solution.z;
  Sample sample;
  sample << q.x, value_at(m.d, m.u, cell, q), value_at(m.d, m.b, cell, q),
      m.d.problem.heat ? q.phi.dot(local_values(m.d.space, cell, z[temperature_group])) : 0;
  return sample;
}

/// It says how the run went, and not what the flow did.
bool is_diagnostic(const std::string& column) {
  const ColumnName known = name_of_column(column);
  return known.is_of_solver || (column.starts_with("error_") && known.title != column);
}

/// The share of its radius by which a parabola misses an arc that turns by θ is θ⁴/512. A result
/// may go as the fourth power of that radius.
double error_of_arcs(const Mesh& mesh) {
  Vector2 sums(0, 1e-300);  // of θ⁵ and of θ
  for (const BoundaryEdge& edge : mesh.boundary) {
    const double turn = std::abs(cross(scaled_normal(mesh, edge, 0).normalized(),
                                       scaled_normal(mesh, edge, 1).normalized()));
    sums += Vector2(std::pow(turn, 5), turn);
  }
  return sums[0] / sums[1] / 128;
}

double range_of(const Vector& values) {
  return values.size() > 0 ? values.maxCoeff() - values.minCoeff() : 0;
}

double largest_reading(const Track& track, const Selection& s) {
  const double from = s.during ? (*s.during)[0] : -HUGE_VAL;
  double largest = 0;
  for (const Reading& reading : track) {
    if (reading.t >= from) largest = std::fmax(largest, std::abs(reading.value));
  }
  return largest;
}

std::vector<std::complex<double>> mode_rates(const Findings& findings) {
  std::vector<std::complex<double>> rates;
  for (const Result& result : findings.results) {
    if (result.table != "modes") continue;
    if (result.column == "growth") rates.emplace_back(result.values[0]);
    if (result.column == "frequency") rates.back().imag(result.values[0]);
  }
  return rates;
}

std::complex<double> gap_to_nearest(const std::vector<std::complex<double>>& others,
                                    std::complex<double> rate) {
  std::complex<double> gap(HUGE_VAL, HUGE_VAL);
  for (const std::complex<double> other : others) {
    if (std::abs(other - rate) < std::abs(gap)) gap = other - rate;
  }
  return gap;
}

}  // namespace

/// A gradient has no limit at a singular point, nor has the force on a wall whose speed jumps. A
/// derived column is what the columns in it are.
void Observations::list_column(const std::string& name) {
  Result result{"history", 0, name};
  for (const SingularPoint& point : singular_.all()) {
    bool is_singular = point.is_of_flow && (name == "max_vorticity" || name == "max_current");
    for (const Body& body : case_.output.walls) {
      is_singular |=
          (name == force_column(body, 0) || name == force_column(body, 1) ||
           name == torque_column(body)) &&
          std::ranges::any_of(point.torn, [&](int part) { return body.parts.contains(part); });
    }
    if (is_singular) result.singular_at = to_string(point.x);
  }
  for (const auto& [derived, formula] : case_.output.derived) {
    for (std::size_t i = 0; derived == name && i < formula.variables().size(); ++i) {
      const std::string& used = formula.variables()[i];
      if (!formula.uses(i) || used == "t" || used == "time") continue;
      const auto source = std::ranges::find(present_.results, used, &Result::column);
      if (source == present_.results.end()) return;
      if (!source->singular_at.empty()) result.singular_at = source->singular_at;
    }
  }
  if (!is_diagnostic(name) || case_.output.defines(name)) present_.results.push_back(result);
}

void Observations::list_results(const Record& row, const Table& probes) {
  for (int field = 0; field < field_count(case_.problem); ++field)
    present_.results.push_back({"fields", 0, field_name(field)});
  present_.drives.resize(present_.results.size());
  for (const std::string& name : row.names()) list_column(name);
  for (long k = 0; k < std::ssize(probes); ++k) {
    const Vector2& x = case_.output.probes[k];
    for (const Quantity& quantity : quantities()) {
      const bool is_bounded = quantity.name == "psi" || quantity.name == "potential" ||
                              quantity.needs_heat || quantity.component == 2 ||
                              quantity.name == "ux" || quantity.name == "uy";
      if (probes[k].has(quantity.name))
        present_.results.push_back({"probes", k + 1, quantity.name,
                                    !is_bounded && singular_.weight(x) < 1e-5 ? to_string(x) : ""});
    }
  }
}

void Observations::glance(const Solution& solution, const Record& row, const Surveyor& surveyor) {
  if (present_.results.empty())
    list_results(row,
                 probe_rows(Moment(solution), ProbeLocator(solution.d->mesh), case_.output.probes));
  // The forces of a sudden start are as large as the first step is short.
  const double share =
      case_.marches() ? (solution.t - case_.time.start) / (case_.time.end - case_.time.start) : 0;
  const bool is_transient = case_.marches() && case_.time.steady == 0;
  const bool is_sudden = is_transient && share > 0 && share < 0.02;
  Vector3 sizes = surveyor.sizes(solution.z);
  if (case_.problem.heat && is_transient) {  // T has a range in time too
    if (share == 0) present_.first_temperature = solution.z.back()[0];
    sizes[2] = std::max(sizes[2], std::abs(solution.z.back()[0] - present_.first_temperature));
  }
  for (int k = 0; Result& result : present_.results) {
    if (result.is_field()) result.size = std::max(result.size, sizes[k++]);
    if (result.table == "history" && !is_sudden)
      result.size = std::max(result.size, std::abs(row.maybe(result.column).value_or(0)));
  }
}

void Observations::compare_fields(const Moment& moment, const Surveyor& surveyor) {
  const std::size_t look = present_.samples.size();
  const std::vector<std::pair<int, QuadraturePoint>> points = surveyor.samples();
  Vector& samples = present_.samples.emplace_back(9 * points.size());
  for (Eigen::Index k = 0; const auto& [cell, q] : points)
    samples.segment<9>(9 * k++) = sample_at(moment, cell, q);
  if (look >= earlier_.samples.size()) return;

  const Locator locator(moment.d.mesh);
  Vector3 gaps = Vector3::Zero();
  for (Eigen::Index k = 0; k < earlier_.samples[look].size(); k += 9) {
    const Sample earlier = earlier_.samples[look].segment<9>(k);
    const std::optional<Location> at = locator.find(earlier.head<2>());
    if (!at) continue;
    const Sample gap =
        singular_.weight(earlier.head<2>()) * (sample_at(moment, at->cell, at->basis) - earlier);
    gaps = gaps.cwiseMax(
        Vector3(gap.segment<3>(2).norm(), gap.segment<3>(5).norm(), std::abs(gap[8])));
  }
  for (int field = 0; field < field_count(case_.problem); ++field)
    present_.results[field].gaps.push_back(gaps[field]);
}

/// A probe is judged against its field. A pressure or a potential counts by its range.
void Observations::measure_probed_fields(const Moment& moment, const Surveyor& surveyor) {
  if (case_.output.probes.empty()) return;
  const std::vector<std::pair<int, QuadraturePoint>> points = surveyor.samples();
  const std::set<std::string> levelled{"p", "p_fluid", "psi", "potential", "temperature"};
  for (const Quantity& quantity : quantities()) {
    if (quantity.component || !quantity.applies_to(moment.d.problem)) continue;
    const CellFunction field = quantity.at_points(moment);
    if (!field) continue;
    Vector values(points.size());
    Vector weights(points.size());
    for (Eigen::Index k = 0; const auto& [cell, q] : points) {
      values[k] = field(cell, q);
      weights[k++] = singular_.weight(q.x);
    }
    const bool has_level = levelled.contains(quantity.name);
    if (has_level) values.array() -= values.dot(weights) / weights.sum();
    values.array() *= weights.array();
    for (Result& result : present_.results) {
      if (result.table == "probes" && result.column == quantity.name)
        result.size =
            std::max(result.size, has_level ? range_of(values) : values.lpNorm<Eigen::Infinity>());
    }
  }
}

/// With a little more noise than rounding and the solvers leave in fields of their present sizes.
Solution Observations::shaken(Solution solution, const Vector3& sizes) const {
  const double drive = std::max({sizes[0], sizes[1], std::sqrt(range_of(solution.pressure))});
  State noise;
  for (int field = 0; field < field_count(case_.problem); ++field) {
    const double size =
        1e-8 * sizes[field] +
        1e-11 * (field == temperature_group ? solution.z.back().lpNorm<Eigen::Infinity>() : drive);
    noise.emplace_back(size * fixed_noise(solution.z[field].size(), field));
  }
  std::tie(noise[plus], noise[minus]) =
      std::pair<Vector, Vector>(noise[0] + noise[1], noise[0] - noise[1]);
  solution.z = combine(1, solution.z, 1, noise);
  if (solution.pressure.size() == 0) return solution;
  solution.solved.z = combine(1, solution.solved.z, 1, noise);
  const Vector ripple = 1e-9 * drive * drive * fixed_noise(solution.pressure.size(), 3);
  solution.pressure += ripple;
  for (Vector& p : solution.solved.pressures) p += ripple;
  return solution;
}

void Observations::look(const Solution& solution, Columns& columns, const Surveyor& surveyor) {
  const ProbeLocator locator(solution.d->mesh);
  const auto rows_of = [&](const Moment& moment) {  // of the history, and then of each probe
    Table rows = probe_rows(moment, locator, case_.output.probes);
    rows.insert(rows.begin(), columns.row(moment, {.is_judged = true}));
    return rows;
  };
  const Moment moment(solution);
  const Table rows = rows_of(moment);
  const std::map<std::string, Integral> integrals = columns.integrals();
  const double of_arcs = error_of_arcs(solution.d->mesh);
  glance(solution, rows[0], surveyor);
  std::vector<double>& drives = present_.drives;
  const std::vector<Result>& fields = present_.results;
  drives[0] =
      std::max({drives[0], fields[0].size, fields[1].size, std::sqrt(range_of(solution.pressure))});
  drives[1] = std::min(drives[0], std::max(drives[1], moment.b0.lpNorm<Eigen::Infinity>()));
  const double viscous = case_.problem.physics.nu / std::sqrt(area(case_.problem.mesh));
  present_.stress =
      std::max({present_.stress, fields[0].size * (fields[0].size + viscous),
                fields[1].size * (fields[1].size + moment.b0.lpNorm<Eigen::Infinity>())});
  if (case_.problem.heat)
    drives[2] = std::max(drives[2], solution.z.back().lpNorm<Eigen::Infinity>());

  const Table noisy = rows_of(Moment(shaken(solution, surveyor.sizes(solution.z))));
  const std::size_t look = present_.times.size();
  for (std::size_t k = 0; k < present_.results.size(); ++k) {
    Result& result = present_.results[k];
    if (result.is_field()) continue;
    const double value =
        result.values.emplace_back(rows[result.probe].maybe(result.column).value_or(NAN));
    result.noise = std::fmax(
        result.noise, std::abs(noisy[result.probe].maybe(result.column).value_or(NAN) - value));
    result.unseen = of_arcs * std::abs(value);
    if (result.table == "history" && integrals.contains(result.column)) {
      result.unseen += integrals.at(result.column).error;
      result.gross = std::max(result.gross, integrals.at(result.column).gross);
    }
    if (look < earlier_.times.size())
      result.gaps.push_back(std::abs(value - earlier_.results.at(k).values[look]));
  }
  present_.times.push_back(solution.t);
  compare_fields(moment, surveyor);
  measure_probed_fields(moment, surveyor);
}

void Observations::add_summary(double end) {
  const double span = std::max(end - case_.time.start, 1e-300);
  for (std::size_t k = 0; const Selection& s : case_.output.summary) {
    const Track& track = present_.tracks.at(k++);
    if (s.during && !s.follows_steps()) continue;
    Result result{"summary", 0, s.name, "", {NAN}};
    try {
      result.values[0] = reduce(s, track, case_.time, end);
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the last pass says why
    }
    const double value = result.values[0];
    result.size = largest_reading(track, s);
    for (const Result& source : present_.results) {
      if (source.table != s.table || source.column != s.column || source.probe != s.probe) continue;
      result.singular_at = source.singular_at;
      result.noise = source.noise;
      result.unseen = source.unseen;
    }
    if (s.take == Take::growth || s.take > Take::mean) {
      result.size = s.take == Take::time_of_max ? span : std::fmax(std::abs(value), 0.1 / span);
      result.noise = result.unseen = 0;
    }
    result.noise = std::max(result.noise, 1e-9 * result.size);
    const double largest_gap = std::isnan(value) ? 0 : result.size;
    if (const Result* before = find_result(earlier_, result))
      result.gaps = {std::fmin(std::abs(value - before->values[0]), largest_gap)};
    present_.results.push_back(result);
  }
}

/// Of modes that decay equally fast, the earlier pass may have listed another. It is then asked for
/// this one.
void Observations::add_modes(const std::vector<Mode>& modes, const Solution& state,
                             const Solution& earlier_state, bool may_hide_one) {
  const std::vector<std::complex<double>> known = mode_rates(earlier_);
  const double own_rate = std::max(slow_rate(state) / 10, rates_of(state, 0).typical / 10);
  for (std::size_t k = 0; k < modes.size(); ++k) {
    const std::complex<double> rate = modes[k].rate;
    const double size = std::max(std::abs(rate), own_rate);
    const double allowed = case_.accuracy.target * size;
    // Two meshes may well agree on the rate of a mode that neither resolves.
    const bool is_false =
        may_hide_one || roughest_field(modes[k].parts[0]).first.share >= too_rough;
    std::complex<double> gap = gap_to_nearest(known, rate);
    const bool is_tie = k < known.size() && std::abs(gap) > 30 * allowed &&
                        std::abs(known[k].real() - rate.real()) < allowed;
    for (const Mode& other :
         is_tie ? find_modes(earlier_state, 1, rate).modes : std::vector<Mode>())
      gap = other.rate - rate;
    for (const auto& [column, value, own] :
         {std::tuple{"growth", rate.real(), gap.real()}, {"frequency", rate.imag(), gap.imag()}}) {
      Result& result = present_.results.emplace_back(
          Result{"modes", static_cast<long>(k) + 1, column, "", {value}});
      result.size = size;
      const bool is_real = value == 0 && own == 0;
      result.unseen = is_false && !is_real ? size : error_of_arcs(state.d->mesh) * std::abs(value);
      result.noise = is_real ? 0 : 1e-9 * size;
      if (!known.empty())
        result.gaps = {is_real ? 0 : std::max(std::abs(own), 0.3 * std::abs(gap))};
    }
  }
}

}  // namespace elsa
