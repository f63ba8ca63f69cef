#include "apps/output/columns.hpp"

#include <algorithm>

#include "fem/norms.hpp"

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
      {"time", [](R r) { return r.moment.level.t; }},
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
      {"div_u", [](R r) { return divergence_norm(r.moment.d, r.moment.u); }},
      {"div_b", [](R r) { return divergence_norm(r.moment.d, r.moment.b); }},
      {"max_vorticity", [](R r) { return largest_curl(r.moment.d, r.moment.u); }},
      {"max_current", [](R r) { return largest_curl(r.moment.d, r.moment.b); }},
      {"error_u", [](R r) { return r.errors.u; }, has_exact},
      {"error_b", [](R r) { return r.errors.b; }, has_exact},
      {"flow_rate", [](R r) { return flow_rate(r.moment); }, has_third},
      invariant("magnetic_helicity", &MagneticInvariants::helicity, has_invariants && has_third),
      invariant("psi_squared", &MagneticInvariants::psi_squared, has_invariants)};
}

}  // namespace

Columns::Columns(const Case& c, const Discretisation& d) : exact_(c.exact), meter_(d) {
  columns_ = standard_columns(exact_ != nullptr, d.problem.components == 3, meter_.can_measure());
  for (const Integral& integral : c.output.integrals) {
    if (std::ranges::count(columns_, integral.name, &Column::name) > 0) {
      c.document.at("output")
          .at("integrals")
          .at(integral.name)
          .refuse("history.csv has a column of this name already; choose another");
    }
    const auto of = [formula = QuantityFormula(integral.integrand)](R r) {
      const CellFunction integrand = formula.of(r.moment);
      return integrand ? std::optional(integrate(r.moment.d.mesh, integrand)) : std::nullopt;
    };
    columns_.push_back({integral.name, of});
  }
}

Record Columns::row(const Moment& moment, const StepFacts& facts) {
  const auto& [t, z] = moment.level;
  const Reading reading{moment, facts, energies(moment.d, z),
                        exact_ ? errors(moment.d, z, exact_, t) : Errors{},
                        meter_.measure(moment.b)};
  Record row;
  for (const Column& column : columns_) {
    if (column.applies) row.add(column.name, column.of(reading));
  }
  return row;
}

}  // namespace elsa
