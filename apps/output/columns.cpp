#include "apps/output/columns.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "fem/machine/threads.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/forces.hpp"

namespace elsa {
namespace {

/// `key` is the entry of [output] that asks for it.
void add_column(const std::string& name, std::optional<double> value, const Entry& key,
                Record& row) {
  const std::set<std::string> reserved{"error_u", "error_b", "flow_rate", "magnetic_helicity",
                                       "psi_squared"};
  if (row.has(name) || reserved.contains(name))
    key.refuse("history.csv has a column of this name already; choose another");
  row.add(name, value);
}

void add_walls(const Case& c, const Solution& solution, Record& row) {
  if (c.output.walls.empty()) return;
  const Entry& key = c.document.at("output").at("walls");
  std::optional<WallResidual> walls;
  if (solution.pressure.size() > 0) walls.emplace(solution);
  for (const Body& body : c.output.walls) {
    const Vector3 loads = walls ? walls->force_and_torque_on(body.parts) : Vector3::Zero();
    const std::array columns{force_column(body, 0), force_column(body, 1), torque_column(body)};
    for (int k = 0; k < 3; ++k) {
      if (k == 2 && c.output.defines(columns[k]))
        continue;  // format 1 leaves that name to the user
      add_column(columns[k], walls ? std::optional(loads[k]) : std::nullopt, key, row);
    }
    if (c.problem.heat)
      add_column(heat_column(body),
                 walls ? std::optional(walls->heat_through(body.parts)) : std::nullopt, key, row);
  }
}

/// It is empty where a column that it uses is, or where it is not finite.
std::optional<double> derived_value(const Formula& formula, const Record& earlier) {
  std::vector<std::string> known = earlier.names();
  known.insert(known.begin(), "t");
  for (std::size_t i = 0; i < formula.variables().size(); ++i) {
    const std::string& name = formula.variables()[i];
    if (formula.uses(i) && std::ranges::count(known, name) == 0) formula.refuse_name(name, known);
  }
  const std::optional<double> value =
      value_of_columns(formula, [&](const std::string& name) { return earlier.maybe(name); });
  return value && std::isfinite(*value) ? value : std::nullopt;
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

Record Columns::standard_row(const Moment& m, const StepFacts& facts) {
  const Discretisation& d = m.d;
  const double t = m.solution.t;
  Record row;
  row.add("step", facts.number).add("time", t).add("step_size", facts.size);
  row.add("iterations", facts.iterations).add("lte", facts.error_estimate);
  std::optional<MagneticInvariants> invariants;
  run_both([&](int job) {
    if (job == 0) {
      invariants = meter_.measure(m.b);
      return;
    }
    const Energies e = energies(d, m.solution.z, t);
    row.add("kinetic", e.kinetic).add("magnetic", e.magnetic);
    row.add("magnetic_induced", e.magnetic_induced).add("energy", e.energy());
    row.add("cross_helicity", e.cross_helicity).add("elsasser_plus", e.elsasser_plus);
    row.add("elsasser_minus", e.elsasser_minus).add("balance_residual", facts.balance_residual);
    row.add("div_u", divergence_norm(d, m.u)).add("div_b", divergence_norm(d, m.b));
    row.add("max_vorticity", largest_curl(d, m.u)).add("max_current", largest_curl(d, m.b));
  });
  if (case_.exact) {
    const Errors error = errors(d, m.solution.z, case_.exact, t);
    row.add("error_u", error.u).add("error_b", error.b);
  }
  const bool has_third = d.problem.components == 3;
  if (has_third)
    row.add("flow_rate", area(d.mesh) * mean(d.mesh, d.space, m.u.tail(d.space.size())));
  if (meter_.can_measure() && has_third)
    row.add("magnetic_helicity", invariants ? std::optional(invariants->helicity) : std::nullopt);
  if (meter_.can_measure())
    row.add("psi_squared", invariants ? std::optional(invariants->psi_squared) : std::nullopt);
  if (case_.exact_temperature)
    row.add("error_temperature", temperature_error(m.solution, case_.exact_temperature));
  if (case_.steady_tolerance) row.add("residual", facts.residual);
  if (case_.modes)
    row.add("growth", facts.leading_rate.real()).add("frequency", facts.leading_rate.imag());
  return row;
}

double Columns::integral(const std::string& name, const CellFunction& f, const Mesh& mesh,
                         bool is_judged) {
  if (!case_.accuracy.governs()) return integrate(mesh, f);
  integrals_[name] =
      integrate_adaptively(mesh, f, case_.accuracy.target / 10, is_judged ? 20'000 : 300);
  return integrals_[name].value;
}

Record Columns::row(const Moment& moment, const StepFacts& facts, bool is_result) {
  Record row = standard_row(moment, facts);
  for (const auto& [name, formula] : case_.output.integrals) {
    const CellFunction integrand = QuantityFormula(formula, case_.problem).of(moment);
    add_column(name,
               integrand && is_result
                   ? std::optional(integral(name, integrand, moment.d.mesh, facts.is_judged))
                   : std::nullopt,
               case_.document.at("output").at("integrals").at(name), row);
  }
  add_walls(case_, moment.solution, row);
  for (const auto& [name, formula] : case_.output.derived)
    add_column(name, derived_value(formula, row),
               case_.document.at("output").at("derived").at(name), row);
  // Format 1 leaves that name to the user.
  if (!row.has("triangles")) row.add("triangles", moment.d.mesh.cell_count());
  return row;
}

}  // namespace elsa
