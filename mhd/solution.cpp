#include "mhd/solution.hpp"

#include <stdexcept>

#include "fem/mesh/locate.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/temperature.hpp"

namespace elsa {
namespace {

Vector transferred(const SparseMatrix& transfer, const Vector& field, int components) {
  const Eigen::Index stored = field.size() / transfer.cols();
  if (stored > components && !field.tail(transfer.cols()).isZero(0))
    throw std::invalid_argument(
        "its fields have three components, and those of this case have two. Add u = [0, 0, 0] "
        "beside it");
  Vector values = Vector::Zero(components * transfer.rows());
  for (Eigen::Index c = 0; c < std::min<Eigen::Index>(stored, components); ++c)
    values.segment(c * transfer.rows(), transfer.rows()) =
        transfer * field.segment(c * transfer.cols(), transfer.cols());
  return values;
}

}  // namespace

Vector total_pressure(const Discretisation& d, const State& pressures) {
  Vector p = (pressures[plus] + pressures[minus]) / 2;
  if (!d.boundary.is_open()) p.array() -= mean(d.mesh, d.pressure_space, p);
  return p;
}

State transfer(const Solution& from, const Discretisation& to) {
  const SparseMatrix matrix = transfer_matrix(from.d->mesh, to.mesh);
  State z{transferred(matrix, from.z[plus], to.problem.components),
          transferred(matrix, from.z[minus], to.problem.components)};
  if (from.d->problem.heat && to.problem.heat) z.emplace_back(matrix * from.z[temperature_group]);
  return z;
}

}  // namespace elsa
