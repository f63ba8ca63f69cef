#include "mhd/step/distance.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "fem/forms.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"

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

double alfven_coupling(const Discretisation& d, const Implicit& equation) {
  const Vector b0 = applied_field(d, equation.t);
  const Vector b = b0 + induced_field(equation.base).head(b0.size());
  const double alpha = equation.alpha;
  const auto [nu, nu_m, uniform] = d.problem.physics;
  const double k2 = std::min(stiffest_mode(d), alpha / std::sqrt(nu * nu_m));
  return b.squaredNorm() / d.space.size() * k2 / (alpha + nu * k2) / (alpha + nu_m * k2);
}

/// q, over two sweeps, since u and b can take turns.
double DistanceToLimit::contraction(int field) const {
  const std::vector<double>& delta = changes_[field];
  if (delta.size() < 2) return 0;
  const std::size_t back = std::min<std::size_t>(2, delta.size() - 1);
  const double before = delta[delta.size() - 1 - back];
  return delta.back() < before ? std::pow(delta.back() / before, 1.0 / static_cast<double>(back))
                               : 1;
}

std::vector<double> DistanceToLimit::after_sweep(const State& z, const State& lagged,
                                                 const State& base, double rounding) {
  const State fields = physical_fields(z);
  const State moves = physical_fields(combine(1, z, -1, lagged));
  std::vector<double> sizes;
  for (const Vector& values : fields)
    sizes.push_back(field_scale(*d_, static_cast<int>(sizes.size()), values));
  const State steps = base.empty() ? fields : physical_fields(combine(1, z, -1, base));
  std::vector<double> distances(fields.size(), 0.0);
  slowest_.push_back(0);
  for (int field = 0; field < std::ssize(fields); ++field) {
    const double noise = rounding_in_field(*d_, field, z, rounding);
    const double last_digit =  // a smaller change would not show
        1e-16 * (field == temperature_group ? sizes[field] : sizes[0] + sizes[1]);
    const double change = changes_[field].emplace_back(l2_norm(*d_, moves[field]));
    if (!std::isfinite(change)) return std::vector<double>(fields.size(), NAN);
    const double q = contraction(field);
    const double by_lag = std::max(change, chi_ * std::max(change, last_digit));
    // Rounding is known only roughly. Far under its level it is certain, and near it the sign is
    // that the changes have stopped falling.
    const double doubt = q < 0.5 ? 1e-3 : 1;
    if (by_lag <= (q < 1 ? doubt : 100) * noise) continue;
    const double moving =
        std::clamp(1e3 * l2_norm(*d_, steps[field]), 1e-3 * sizes[field], sizes[field]);
    const double size = std::max({moving, change, last_digit});
    distances[field] = std::max(by_lag, change * q / std::max(1 - q, 1e-3)) / size;
    if (distances[field] > tolerance_ && change > 100 * noise)
      slowest_.back() = std::max(slowest_.back(), change / size);
  }
  return distances;
}

double DistanceToLimit::sweeps_to_go() const {
  const double now = slowest_.back();
  if (now <= 10 * tolerance_) return 0;
  const double gained = slowest_[slowest_.size() - 5] / now;  // in four sweeps
  return gained > 1 ? 4 * std::log(now / tolerance_) / std::log(gained) : HUGE_VAL;
}

}  // namespace elsa
