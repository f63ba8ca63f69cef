#include <algorithm>

#include "apps/case/smoothness.hpp"
#include "apps/case/tables.hpp"
#include "mhd/step/timeline.hpp"

namespace elsa {
namespace {

/// That of (2), and the terms of a drag and of an applied field that varies.
Field forcing_for(const ExactSolution& exact, const Case& c) {
  return [derivatives = exact.derivatives, physics = c.problem.physics, drag = c.problem.drag,
          b0 = c.problem.varying_b0, b0_gradient = c.b0_gradient](const Vector2& x, double t) {
    const Flow<Jet> flow = derivatives(x, t);
    const Vector3 u(flow.u[0].value, flow.u[1].value, flow.u[2].value);
    const Vector2 b(flow.b[0].value, flow.b[1].value);
    ElsasserValue f =
        elsasser_operator(flow, b0 ? Physics{physics.nu, physics.nu_m, b0(x)} : physics);
    for (const int s : {plus, minus}) {
      if (b0) f[s].head<2>() += b0_gradient(x) * (sign(s) * u.head<2>() - b);  // ± z∓·∇B₀
      if (drag) f[s] += drag(x) * u;
    }
    return f;
  };
}

/// The source that makes this T exact, and a forcing that makes up for its buoyancy.
void manufacture_heat(const Formula& formula, Problem::Heat& heat, Case& c) {
  check_smooth(formula, false, c.problem.mesh, c.time.start, c.time.end);
  heat.source = [formula, field = c.exact, kappa = heat.kappa](const Vector2& x, double t) {
    const ElsasserValue z = field(x, t);
    const Vector3 u = (z[plus] + z[minus]) / 2;
    const Jet jet = formula.jet({x.x(), x.y(), t});
    return jet.dt + u.x() * jet.dx + u.y() * jet.dy - kappa * jet.laplacian;
  };
  if (!heat.buoyancy) return;
  c.problem.steady_forcing &= !formula.uses(2);
  c.problem.forcing = [rest = c.problem.forcing, buoyancy = heat.buoyancy,
                       value = c.exact_temperature](const Vector2& x, double t) {
    const ElsasserValue f = rest(x, t);
    const Vector3 lift = buoyancy(x) * value(x, t);
    return ElsasserValue{f[plus] - lift, f[minus] - lift};
  };
}

void read_forcing(const Entry& table, const std::optional<FieldFormulas>& exact, Scope& scope,
                  Case& c) {
  table.allow({"u", "b", "temperature", "manufactured"});
  if (!table.is_on("manufactured")) {
    const FieldFormulas forcing = read_fields(table, "forcing", scope, c);
    c.problem.forcing = forcing.field();
    c.problem.steady_forcing = !forcing.depends_on_time();
    note_if_timed(forcing, {.is_force = true}, c);
    const std::optional<Formula> source = read_temperature(table, "forcing", scope, c);
    if (!source || !c.problem.heat) return;
    c.problem.heat->source = as_timed_scalar(source);
    note_if_timed(*source, 1, {.is_force = true}, c);
    return;
  }
  const Entry* manufactured = table.find("manufactured");
  if (!exact) manufactured->refuse("this needs an [exact] table to derive the forcing from");
  if (table.children.size() > 1)
    manufactured->refuse("this takes the place of u, b and temperature; remove them");
  c.problem.forcing =
      forcing_for(exact->exact_solution(c.problem.mesh, c.time.start, c.time.end), c);
  c.problem.steady_forcing = !exact->depends_on_time();
  note_if_timed(*exact, {}, c);
  c.fingerprint["forcing"] = "manufactured";
  if (!c.problem.heat) return;
  const std::optional<Formula> temperature =
      read_temperature(c.document.at("exact"), "exact", scope, c);
  if (!temperature) manufactured->refuse("with [temperature], this needs exact.temperature too");
  manufacture_heat(*temperature, *c.problem.heat, c);
}

}  // namespace

FieldFormulas read_fields(const Entry& table, const std::string& key, Scope& scope, Case& c) {
  FieldFormulas formulas(table, scope);
  c.problem.components = std::max(c.problem.components, formulas.components());
  c.fingerprint[key] += formulas.canonical();
  return formulas;
}

void note_if_timed(const FieldFormulas& formulas, TimedData where, Case& c) {
  if (!formulas.depends_on_time()) return;
  where.field = formulas.field();
  where.likely_times = formulas.numbers_beside_time();
  c.timed_data.push_back(std::move(where));
}

void note_if_timed(const Formula& formula, double scale, TimedData where, Case& c) {
  if (!formula.uses(2)) return;
  where.field = as_field(as_timed_scalar(formula), scale);
  where.likely_times = numbers_in(formula);
  c.timed_data.push_back(std::move(where));
}

std::optional<FieldFormulas> read_data(Scope& scope, Case& c) {
  std::optional<FieldFormulas> exact;
  if (const Entry* table = c.document.find("exact")) {
    table->allow({"u", "b", "p", "temperature"});
    exact = read_fields(*table, "exact", scope, c);
    c.initial = c.exact = exact->field();
    const std::optional<Formula> temperature = read_temperature(*table, "exact", scope, c);
    c.start.temperature = c.exact_temperature = as_timed_scalar(temperature);
    if (temperature) note_if_timed(*temperature, 1, {}, c);
  }
  if (const Entry* table = c.document.find("initial")) read_initial(*table, scope, c);
  if (const Entry* table = c.document.find("forcing")) read_forcing(*table, exact, scope, c);
  return exact;
}

}  // namespace elsa
