#include "apps/case/tables.hpp"
#include "mhd/exact/exact.hpp"

namespace elsa {
namespace {

/// That of (2), and the terms of a drag and of an applied field that varies.
Field forcing_for(const FieldFormulas& exact, const Case& c) {
  return [exact, physics = c.problem.physics, drag = c.problem.drag, b0 = c.problem.varying_b0,
          b0_gradient = c.b0_gradient](const Vector2& x, double t) {
    const auto jet = [&](std::size_t i) {
      const std::optional<Formula>& f = exact[i];
      return f ? f->jet({x.x(), x.y(), t}) : Jet{};
    };
    const Flow<Jet> flow{{jet(0), jet(1), jet(2)}, {jet(3), jet(4), jet(5)}, jet(pressure_formula)};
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
  check_smooth(formula, false, c);
  heat.source = [formula, field = c.exact, kappa = heat.kappa](const Vector2& x, double t) {
    const ElsasserValue z = field(x, t);
    const Vector3 u = (z[plus] + z[minus]) / 2;
    const Jet jet = formula.jet({x.x(), x.y(), t});
    return jet.dt + u.x() * jet.dx + u.y() * jet.dy - kappa * jet.laplacian;
  };
  if (!heat.buoyancy) return;
  c.problem.steady_forcing &= !formula.uses(2);
  c.problem.forcing = [rest = c.problem.forcing, buoyancy = heat.buoyancy, formula](
                          const Vector2& x, double t) {
    const ElsasserValue f = rest(x, t);
    const Vector3 lift = buoyancy(x) * formula(x, t);
    return ElsasserValue{f[plus] - lift, f[minus] - lift};
  };
}

void manufacture_forcing(const Entry& entry, const FieldFormulas& exact, Scope& scope, Case& c) {
  for (std::size_t i = 0; i < exact.size(); ++i) {
    if (const auto& f = exact[i]) check_smooth(*f, i == pressure_formula, c);
  }
  c.problem.forcing = forcing_for(exact, c);
  c.problem.steady_forcing = !uses_time(exact);
  note_if_timed(exact, {}, c);
  c.fingerprint["forcing"] = "manufactured";
  if (!c.problem.heat) return;
  const auto temperature = read_temperature(c.document.at("exact"), "exact", scope, c);
  if (!temperature) entry.refuse("with [temperature], this needs exact.temperature too");
  manufacture_heat(*temperature, *c.problem.heat, c);
}

void read_forcing(const Entry& table, const std::optional<FieldFormulas>& exact, Scope& scope,
                  Case& c) {
  table.allow({"u", "b", "temperature", "manufactured"});
  if (table.is_on("manufactured")) {
    const Entry& entry = table.at("manufactured");
    if (!exact) entry.refuse("this needs an [exact] table to derive the forcing from");
    if (table.children.size() > 1)
      entry.refuse("this takes the place of u, b and temperature; remove them");
    manufacture_forcing(entry, *exact, scope, c);
    return;
  }
  const FieldFormulas forcing = read_fields(table, "forcing", scope, c);
  c.problem.forcing = field_of(forcing);
  c.problem.steady_forcing = !uses_time(forcing);
  note_if_timed(forcing, {.is_force = true}, c);
  const std::optional<Formula> source = read_temperature(table, "forcing", scope, c);
  if (!source || !c.problem.heat) return;
  c.problem.heat->source = *source;
  note_if_timed(*source, 1, {.is_force = true}, c);
}

}  // namespace

std::optional<FieldFormulas> read_data(Scope& scope, Case& c) {
  std::optional<FieldFormulas> exact;
  if (const Entry* table = c.document.find("exact")) {
    table->allow({"u", "b", "p", "temperature"});
    exact = read_fields(*table, "exact", scope, c);
    c.initial = c.exact = field_of(*exact);
    if (const std::optional<Formula> temperature = read_temperature(*table, "exact", scope, c)) {
      c.start.temperature = c.exact_temperature = *temperature;
      note_if_timed(*temperature, 1, {}, c);
    }
  }
  if (const Entry* table = c.document.find("initial")) read_initial(*table, scope, c);
  if (const Entry* table = c.document.find("forcing")) read_forcing(*table, exact, scope, c);
  return exact;
}

}  // namespace elsa
