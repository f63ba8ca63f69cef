#include "apps/output/columns.hpp"

#include <algorithm>
#include <cmath>

#include "fem/machine/threads.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/temperature.hpp"

namespace elsa {
namespace {

using Column = Columns::Column;
using R = const Columns::Reading&;

double flow_rate(const Moment& m) {
  return area(m.d.mesh) * mean(m.d.mesh, m.d.space, m.u.tail(m.d.space.size()));
}

Column invariant(const std::string& name, double MagneticInvariants::* member, bool applies) {
  return {
      name,
      [member](R r) { return r.invariants ? std::optional(*r.invariants.*member) : std::nullopt; },
      applies};
}

std::vector<Column> standard_columns(bool has_exact, bool has_third, bool has_invariants) {
  return {
      {"step", [](R r) { return static_cast<double>(r.step.number); }},
      {"time", [](R r) { return r.moment.solution.t; }},
      {"step_size", [](R r) { return r.step.size; }},
      {"iterations", [](R r) { return r.step.iterations; }},
      {"lte", [](R r) { return r.step.error_estimate; }},
      {"kinetic", [](R r) { return r.energies.kinetic; }},
      {"magnetic", [](R r) { return r.energies.magnetic; }},
      {"magnetic_induced", [](R r) { return r.energies.magnetic_induced; }},
      {"energy", [](R r) { return r.energies.energy(); }},
      {"cross_helicity", [](R r) { return r.energies.cross_helicity; }},
      {"elsasser_plus", [](R r) { return r.energies.elsasser_plus; }},
      {"elsasser_minus", [](R r) { return r.energies.elsasser_minus; }},
      {"balance_residual", [](R r) { return r.step.balance_residual; }},
      {"div_u", [](R r) { return r.divergences[0]; }},
      {"div_b", [](R r) { return r.divergences[1]; }},
      {"max_vorticity", [](R r) { return r.curls[0]; }},
      {"max_current", [](R r) { return r.curls[1]; }},
      {"error_u", [](R r) { return r.errors.u; }, has_exact},
      {"error_b", [](R r) { return r.errors.b; }, has_exact},
      {"flow_rate", [](R r) { return flow_rate(r.moment); }, has_third},
      invariant("magnetic_helicity", &MagneticInvariants::helicity, has_invariants && has_third),
      invariant("psi_squared", &MagneticInvariants::psi_squared, has_invariants)};
}

/// Those that only some kinds of case have. In others, their names are free.
std::vector<Column> special_columns(const Case& c) {
  const auto error = [&c](R r) {
    return temperature_error(r.moment.solution, c.exact_temperature);
  };
  std::vector<Column> columns{
      {"error_temperature", error, c.exact_temperature != nullptr},
      {"residual", [](R r) { return r.step.residual; }, c.steady_tolerance.has_value()},
      {"growth", [](R r) { return r.step.leading_rate.real(); }, c.modes.has_value()},
      {"frequency", [](R r) { return r.step.leading_rate.imag(); }, c.modes.has_value()}};
  std::erase_if(columns, [](const Column& column) { return !column.applies; });
  return columns;
}

Column force_on_body(const Body& body, int direction) {
  return {force_column(body, direction), [&body, direction](R r) {
            return r.walls ? std::optional(r.walls->force_on(body.parts)[direction]) : std::nullopt;
          }};
}

Column heat_through_body(const Body& body) {
  return {heat_column(body), [&body](R r) {
            return r.walls ? std::optional(r.walls->heat_through(body.parts)) : std::nullopt;
          }};
}

Column integral_column(const NamedFormula& integral, const Problem& problem) {
  return {integral.name, [formula = QuantityFormula(integral.formula, problem)](R r) {
            const CellFunction integrand = formula.of(r.moment);
            return integrand ? std::optional(integrate(r.moment.d.mesh, integrand)) : std::nullopt;
          }};
}

/// It is empty where a column that it uses is, or where it is not finite.
Column derived_column(const NamedFormula& derived, const std::vector<Column>& earlier) {
  std::vector<std::string> known{"t"};
  for (const Column& column : earlier) {
    if (column.applies) known.push_back(column.name);
  }
  const Formula& formula = derived.formula;
  for (std::size_t i = 0; i < formula.variables().size(); ++i) {
    const std::string& name = formula.variables()[i];
    if (formula.uses(i) && std::ranges::count(known, name) == 0) formula.refuse_name(name, known);
  }
  return {derived.name, [formula](R r) -> std::optional<double> {
            const std::optional<double> value = value_of_columns(
                formula, [&](const std::string& name) { return r.earlier.maybe(name); });
            return value && std::isfinite(*value) ? value : std::nullopt;
          }};
}

}  // namespace

std::vector<std::string> own_columns(const Case& c) {
  std::vector<std::string> names;
  if (c.exact) names = {"error_u", "error_b"};
  if (c.exact_temperature) names.emplace_back("error_temperature");
  if (c.modes) names.insert(names.end(), {"growth", "frequency"});
  for (const NamedFormula& integral : c.output.integrals) names.push_back(integral.name);
  for (const NamedFormula& derived : c.output.derived) names.push_back(derived.name);
  return names;
}

double temperature_error(const Solution& solution, const TimedScalar& exact) {
  return l2_distance(solution.d->mesh, solution.d->space, solution.z.at(temperature_group),
                     [&](const Vector2& x) { return exact(x, solution.t); });
}

std::optional<double> value_of_columns(
    const Formula& formula, const std::function<std::optional<double>(const std::string&)>& cell) {
  std::vector<double> values;
  for (const std::string& name : formula.variables()) {
    const std::optional<double> value =
        formula.uses(values.size()) ? cell(name == "t" ? "time" : name) : 0.0;
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return formula.unchecked(values);
}

Columns::Columns(const Case& c, const Discretisation& d)
    : exact_(c.exact), has_walls_(!c.output.walls.empty()), meter_(d) {
  columns_ = standard_columns(exact_ != nullptr, d.problem.components == 3, meter_.can_measure());
  std::ranges::move(special_columns(c), std::back_inserter(columns_));
  const auto origin = [&](const char* key) -> const Entry& {
    return c.document.at("output").at(key);
  };
  for (const NamedFormula& integral : c.output.integrals)
    add(integral_column(integral, c.problem), origin("integrals").at(integral.name));
  for (const Body& body : c.output.walls) {
    for (const int direction : {0, 1}) add(force_on_body(body, direction), origin("walls"));
    if (c.problem.heat) add(heat_through_body(body), origin("walls"));
  }
  for (const NamedFormula& derived : c.output.derived)
    add(derived_column(derived, columns_), origin("derived").at(derived.name));
}

void Columns::add(Column column, const Entry& origin) {
  if (std::ranges::count(columns_, column.name, &Column::name) > 0)
    origin.refuse("history.csv has a column of this name already; choose another");
  columns_.push_back(std::move(column));
}

Record Columns::row(const Moment& moment, const StepFacts& facts) {
  const Discretisation& d = moment.d;
  Record row;
  Reading reading{.moment = moment, .step = facts, .earlier = row};
  if (exact_) reading.errors = errors(d, moment.solution.z, exact_, moment.solution.t);
  if (has_walls_ && moment.solution.pressure.size() > 0) reading.walls.emplace(moment.solution);
  run_both([&](int job) {
    if (job == 0) {
      reading.invariants = meter_.measure(moment.b);
    } else {
      reading.energies = energies(d, moment.solution.z);
      reading.divergences = {divergence_norm(d, moment.u), divergence_norm(d, moment.b)};
      reading.curls = {largest_curl(d, moment.u), largest_curl(d, moment.b)};
    }
  });
  for (const Column& column : columns_) {
    if (column.applies) row.add(column.name, column.of(reading));
  }
  return row;
}

}  // namespace elsa
