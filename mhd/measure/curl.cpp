// Derivatives at the nodes.
#include "fem/recovery.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {

Vector fitted_derivative(const Discretisation& d, const Vector& field, int component,
                         int direction) {
  Vector values = field.segment(Eigen::Index{component} * d.space.size(), d.space.size());
  if (values.isZero(0)) return values;
  if (d.derivatives[0].size() == 0)
    d.derivatives = fitted_derivatives(d.mesh, d.space, d.boundary.periodic());
  return d.derivatives[direction] * Vector(values.array() - values[0]);  // so a constant has none
}

Vector fitted_curl(const Discretisation& d, const Vector& field) {
  return fitted_derivative(d, field, 1, 0) - fitted_derivative(d, field, 0, 1);
}

double largest_curl(const Discretisation& d, const Vector& field) {
  Vector curl = fitted_curl(d, field);
  for (int cell = 0; cell < d.mesh.cell_count() && d.divergence_weights.size() > 0; ++cell) {
    if (local_values<3>(d.space, cell, d.divergence_weights).maxCoeff() >= 1e-3) continue;
    for (int i = 0; i < 6; ++i) curl[d.space.unknown(cell, i)] = 0;
  }
  return curl.lpNorm<Eigen::Infinity>();
}

}  // namespace elsa
