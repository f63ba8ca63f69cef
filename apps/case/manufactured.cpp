// The forcing that makes [exact] a solution.
#include "apps/case/tables.hpp"
#include "mhd/exact/exact.hpp"

namespace elsa {
namespace {

/// That of (2), and the terms of a drag and of an applied field that varies.
Field forcing_for(const FieldFormulas& exact, const Case& c) {
  return [exact, physics = c.problem.physics, drag = c.problem.drag, b0 = c.b0](const Vector2& x,
                                                                                double t) {
    const auto jet = [&](std::size_t i) {
      const std::optional<Formula>& f = exact[i];
      return f ? f->jet({x.x(), x.y(), t}) : Jet{};
    };
    const Flow<Jet> flow{{jet(0), jet(1), jet(2)}, {jet(3), jet(4), jet(5)}, jet(pressure_formula)};
    const Vector3 u(flow.u[0].value, flow.u[1].value, flow.u[2].value);
    const Vector2 b(flow.b[0].value, flow.b[1].value);
    Physics here = physics;
    Vector2 rate = Vector2::Zero();
    Eigen::Matrix2d gradient = Eigen::Matrix2d::Zero();
    for (int k = 0; k < std::ssize(b0); ++k) {
      const Jet component = b0[k].jet({x.x(), x.y(), t});
      here.b0[k] = component.value;
      rate[k] = component.dt;
      gradient.row(k) << component.dx, component.dy;
    }
    ElsasserValue f = elsasser_operator(flow, here);
    for (const int s : {plus, minus}) {
      f[s].head<2>() +=
          gradient * (sign(s) * u.head<2>() - b) + sign(s) * rate;  // ± z∓·∇B₀ ± ∂B₀/∂t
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

}  // namespace

void manufacture_forcing(const Entry& entry, Scope& scope, Case& c) {
  if (!c.exact) entry.refuse("this needs an [exact] table to derive the forcing from");
  const FieldFormulas& exact = c.exact_formulas;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    if (const auto& f = exact[i]) check_smooth(*f, i == pressure_formula, c);
  }
  c.problem.forcing = forcing_for(exact, c);
  c.problem.balances_gravity = false;
  c.problem.steady_forcing = !uses_time(exact) && !c.problem.changing_b0;
  note_if_timed(exact, {}, c);
  c.fingerprint["forcing"] = "manufactured";
  if (!c.problem.heat) return;
  const auto temperature = read_temperature(c.document.at("exact"), "exact", scope, c);
  if (!temperature) entry.refuse("with [temperature], this needs exact.temperature too");
  manufacture_heat(*temperature, *c.problem.heat, c);
}

}  // namespace elsa
