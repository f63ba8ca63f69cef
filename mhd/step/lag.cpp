#include "mhd/step/lag.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "fem/forms.hpp"

namespace elsa {
namespace {

/// That of the thinnest cell.
double stiffest_mode(const Discretisation& d) {
  int thinnest = 0;
  double steepest = 0;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    const double slopes =
        Element(d.mesh, cell).at(Vector3::Constant(1.0 / 3)).grad_phi.squaredNorm();
    if (slopes > steepest) thinnest = cell;
    steepest = std::max(steepest, slopes);
  }
  const Element element(d.mesh, thinnest);
  const ElementMatrix quotient = mass(element).llt().solve(stiffness(element));
  Vector6 mode(1, -2, 3, 5, -7, 11);
  for (int k = 0; k < 50; ++k) mode = quotient * mode.normalized();  // the power method
  return mode.norm();
}

double coupling_rate(const Discretisation& d) {
  if (!d.problem.drag && !d.problem.varying_b0) return 0;
  double largest = 0;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    const QuadraturePoint q = Element(d.mesh, cell).at(Vector3::Constant(1.0 / 3));
    const double drag = d.problem.drag ? std::abs(d.problem.drag(q.x)) : 0;
    const Eigen::Matrix2d s =
        local_vector_field(d.space, cell, d.b0).nodal.transpose() * q.grad_phi;
    largest = std::max(largest, drag / 2 + s.col(0).norm());
  }
  return largest;
}

}  // namespace

Lag::Lag(const Discretisation& d)
    : physics_(d.problem.physics),
      lambda_(physics_.nu_minus() == 0 ? 0 : stiffest_mode(d)),
      coupling_(coupling_rate(d)) {}

double Lag::strength(double alpha) const {
  const double own = alpha + std::min(physics_.nu, physics_.nu_m) * lambda_;
  return std::abs(physics_.nu_minus()) * lambda_ / own + coupling_ / alpha;
}

}  // namespace elsa
