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

ColumnName name_of_column(const std::string& column) {
  static const std::map<std::string, ColumnName> known{
      {"step", {"Steps taken", "steps", true}},
      {"time", {"Time reached", "t", true}},
      {"step_size", {"Step", "τ", true}},
      {"iterations", {"Iterations", "iterations in a step", true}},
      {"triangles", {"Triangles", "triangles", true}},
      {"lte", {"Estimate of the local error", "T", true}},
      {"balance_residual", {"What the energy balance leaves over", "residual of (14)", true}},
      {"div_u", {"Divergence of u", "‖div u‖", true}},
      {"div_b", {"Divergence of b", "‖div b‖", true}},
      {"residual", {"What the steady equations leave over", "residual", true}},
      {"growth", {"Growth rate of the leading mode", "growth"}},
      {"frequency", {"Frequency of the leading mode", "frequency"}},
      {"temperature", {"Temperature", "T"}},
      {"error_temperature", {"Error in T", "‖T − exact T‖"}},
      {"error_u", {"Error in u", "‖u − exact u‖"}},
      {"error_b", {"Error in b", "‖b − exact b‖"}},
      {"error_grad_u", {"Error in the gradient of u", "‖∇(u − exact u)‖"}},
      {"error_grad_b", {"Error in the gradient of b", "‖∇(b − exact b)‖"}},
      {"error_p", {"Error in p", "‖p − exact p‖"}},
      {"kinetic", {"Kinetic energy", "½‖u‖²"}},
      {"magnetic", {"Magnetic energy", "½‖B₀ + b‖²"}},
      {"magnetic_induced", {"Energy of the induced field", "½‖b‖²"}},
      {"energy", {"Total energy", "½‖u‖² + ½‖B‖²"}},
      {"cross_helicity", {"Cross-helicity", "½∫u·B"}},
      {"elsasser_plus", {"Energy of z⁺", "½‖z⁺‖²"}},
      {"elsasser_minus", {"Energy of z⁻", "½‖z⁻‖²"}},
      {"max_vorticity", {"Largest vorticity", "max |ω|"}},
      {"max_current", {"Largest current", "max |j|"}},
      {"flow_rate", {"Flow rate along z", "∫u₃"}},
      {"magnetic_helicity", {"Magnetic helicity", "∫ψ b₃"}},
      {"psi_squared", {"Squared flux function", "∫ψ²"}},
      {"p", {"Total pressure", "p"}},
      {"p_fluid", {"The fluid's own pressure", "p − B₀·b − ½|b|²"}},
      {"ux", {"Velocity", "u₁"}},
      {"uy", {"Velocity", "u₂"}},
      {"uz", {"Velocity", "u₃"}},
      {"bx", {"Induced field", "b₁"}},
      {"by", {"Induced field", "b₂"}},
      {"jx", {"Current", "j₁"}},
      {"jy", {"Current", "j₂"}},
      {"potential", {"Electric potential", "φ"}},
      {"bz", {"Induced field", "b₃"}}};
  return known.contains(column) ? known.at(column) : ColumnName{column, column};
}

std::vector<std::string> own_columns(const Case& c) {
  std::vector<std::string> names;
  if (c.exact) names = {"error_u", "error_b"};
  if (c.exact_temperature) names.emplace_back("error_temperature");
  if (c.modes) names.insert(names.end(), {"growth", "frequency"});
  for (const NamedFormula& integral : c.output.integrals) names.push_back(integral.name);
  for (const NamedFormula& derived : c.output.derived) names.push_back(derived.name);
  for (const Selection& number : c.output.summary) names.push_back(number.name);
  return names;
}

double temperature_error(const Solution& solution, const TimedScalar& exact) {
  return l2_distance(solution.d->mesh, solution.d->space, solution.z.at(temperature_group),
                     [&](const Vector2& x) { return exact(x, solution.t); });
}

Details details_at(const Solution& solution, int cell, const QuadraturePoint& q) {
  const Discretisation& d = *solution.d;
  Details details;
  for (int c = 0; c < d.problem.components; ++c) {
    for (const int s : {plus, minus}) {
      const Eigen::RowVector2d slope =
          local_values(d.space, cell, solution.z[s], c).transpose() * q.grad_phi / 2;
      details.gradient.row(c) += slope;
      details.gradient.row(3 + c) += sign(s) * slope;
    }
  }
  if (solution.pressure.size() > 0)
    details.p = value_at(d.pressure_space, solution.pressure, cell, q);
  return details;
}

/// A pressure that is left out is not known, unless the forcing is made for it to be zero.
Details exact_details(const Case& c, const Vector2& x, double t) {
  Details details;
  const Formula::Point at{x.x(), x.y(), t};
  std::uint64_t branches = 0;
  for (int k = 0; k < 6; ++k) {
    const std::optional<Formula>& f = c.exact_formulas[k];
    const Jet jet = f ? f->jet(at, branches) : Jet();
    details.gradient.row(k) << jet.dx, jet.dy;
  }
  if (!c.problem.balances_gravity || c.document.at("exact").has("p")) details.p = 0;
  if (const std::optional<Formula>& p = c.exact_formulas[pressure_formula])
    details.p = p->unchecked(at);
  return details;
}

Vector3 errors_in_details(const Solution& solution,
                          const std::function<Details(const Vector2&)>& right) {
  const NansAllowed allowed;
  const Mesh& mesh = solution.d->mesh;
  const bool has_level = solution.d->boundary.is_open(0);
  const QuadraturePoint first = Element(mesh, 0).at(Vector3::Constant(1.0 / 3));
  const double level =
      has_level ? 0 : details_at(solution, 0, first).p - right(first.x).p;  // nearly the mean
  std::array<Eigen::Vector4d, 2> sums;
  run_both([&](int half) {
    sums[half] = integrate_half(
        mesh, half, Eigen::Vector4d::Zero().eval(), [&](int cell, const QuadraturePoint& q) {
          const Details ours = details_at(solution, cell, q);
          const Details theirs = right(q.x);
          const Vector6 squares = (ours.gradient - theirs.gradient).rowwise().squaredNorm();
          const double p = ours.p - theirs.p - level;
          return Eigen::Vector4d(squares.head<3>().sum(), squares.tail<3>().sum(), p * p,
                                 has_level ? 0 : p);
        });
  });
  Eigen::Vector4d sum = sums[0] + sums[1];
  sum[2] -= sum[3] * sum[3] / area(mesh);
  return sum.head<3>().cwiseAbs().cwiseSqrt();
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
  // Format 1 leaves the last names to the user.
  if (!case_.output.defines("triangles")) row.add("triangles", d.mesh.cell_count());
  if (!case_.exact) return row;
  const Vector3 errors =
      errors_in_details(m.solution, [&](const Vector2& x) { return exact_details(case_, x, t); });
  for (int k = 0; const char* name : {"error_grad_u", "error_grad_b", "error_p"}) {
    const double error = errors[k++];
    if (!case_.output.defines(name))
      row.add(name, std::isfinite(error) ? std::optional(error) : std::nullopt);
  }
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
  return row;
}

}  // namespace elsa
