#include "apps/run/history_table.hpp"

#include "fem/norms.hpp"
#include "mhd/measures.hpp"

namespace elsa {

const std::vector<std::string>& standard_columns() {
  static const std::vector<std::string> names{"step",
                                              "time",
                                              "step_size",
                                              "iterations",
                                              "lte",
                                              "kinetic",
                                              "magnetic",
                                              "magnetic_induced",
                                              "energy",
                                              "cross_helicity",
                                              "elsasser_plus",
                                              "elsasser_minus",
                                              "balance_residual",
                                              "div_u",
                                              "div_b",
                                              "max_vorticity",
                                              "max_current",
                                              "error_u",
                                              "error_b",
                                              "flow_rate",
                                              "magnetic_helicity",
                                              "psi_squared"};
  return names;
}

Record HistoryTable::row(const History& history, const StepFacts& facts) {
  const auto& [t, z] = history.now();
  const Vector u = velocity(z);
  const Vector b = induced_field(z);
  const Energies e = energies(d_, z);

  Record row;
  row.add("step", history.steps).add("time", t).add("step_size", facts.size);
  row.add("iterations", facts.iterations).add("lte", facts.error_estimate);
  row.add("kinetic", e.kinetic)
      .add("magnetic", e.magnetic)
      .add("magnetic_induced", e.magnetic_induced);
  row.add("energy", e.energy()).add("cross_helicity", e.cross_helicity);
  row.add("elsasser_plus", e.elsasser_plus).add("elsasser_minus", e.elsasser_minus);
  row.add("balance_residual", facts.balance_residual);
  row.add("div_u", divergence_norm(d_, u)).add("div_b", divergence_norm(d_, b));
  row.add("max_vorticity", largest_curl(d_, u)).add("max_current", largest_curl(d_, b));
  if (case_.exact) {
    const Errors error = errors(d_, z, case_.exact, t);
    row.add("error_u", error.u).add("error_b", error.b);
  }
  const bool has_third = d_.problem.components == 3;
  if (has_third)
    row.add("flow_rate", area(d_.mesh) * mean(d_.mesh, d_.space, u.tail(d_.space.size())));
  if (meter_.can_measure()) {
    const std::optional<MagneticInvariants> m = meter_.measure(b);
    if (has_third) row.add("magnetic_helicity", m ? std::optional(m->helicity) : std::nullopt);
    row.add("psi_squared", m ? std::optional(m->psi_squared) : std::nullopt);
  }
  add_integrals(row, u, b, t);
  return row;
}

void HistoryTable::add_integrals(Record& row, const Vector& u, const Vector& b, double t) const {
  for (const Integral& integral : case_.output.integrals) {
    row.add(integral.name, integrate(d_.mesh, [&](int cell, const QuadraturePoint& q) {
              const Vector3 uq = value_at(d_, u, cell, q);
              const Vector3 bq = value_at(d_, b, cell, q);
              return integral.integrand(std::array{q.x.x(), q.x.y(), t, uq[0], uq[1], uq[2], bq[0],
                                                   bq[1], bq[2],
                                                   local_vector_field(d_.space, cell, u).curl(q),
                                                   local_vector_field(d_.space, cell, b).curl(q)});
            }));
  }
}

}  // namespace elsa
