#include "mhd/stability/imbalance.hpp"

namespace elsa {

Vector rows_of_field(const Discretisation& d, int field, const Vector& x) {
  if (field == temperature_group) return x.tail(d.space.size());
  return x.segment(Eigen::Index{field} * d.system_size(), d.field_size());
}

Vector size_of_terms(const Discretisation& d, const Resolvent& resolvent, const Pieces& pieces,
                     const Vector& x) {
  constexpr double floor = 1e-5;  // so that rounding is about 1e-11 of the result
  Vector sizes = Vector::Zero(x.size());
  for (const auto& [equation, unknown, factor, matrix] : pieces) {
    const Vector values = factor * x.segment(unknown.start(d), unknown.size(d));
    Vector term = Vector::Zero(x.size());
    auto rows = term.segment(equation.start(d), equation.size(d));
    rows = floor * (matrix->cwiseAbs() * values.cwiseAbs());
    sizes += resolvent.on_free_unknowns(term).cwiseAbs();
    if (unknown.is_pressure() || (unknown == Unknown::temperature() && equation != unknown))
      continue;
    rows = *matrix * values;
    sizes += resolvent.on_free_unknowns(term).cwiseAbs();
  }
  return sizes;
}

}  // namespace elsa
