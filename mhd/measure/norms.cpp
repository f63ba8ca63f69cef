#include "mhd/measure/norms.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

/// Several integrals at once, on both threads.
template <class Values, class Integrand>
Values integrate_all(const Mesh& mesh, const Integrand& integrand) {
  std::array<Values, 2> sums;
  run_both([&](int half) {
    sums[half] = integrate_half<Values>(mesh, half, Values::Zero(), integrand);
  });
  return sums[0] + sums[1];
}

template <class Source>
Energies energies_of(const Discretisation& d, double t, const Source& source) {
  const Vector nodal_b0 = applied_field(d, t);
  const auto sums = integrate_all<Vector6>(d.mesh, [&](int cell, const QuadraturePoint& q) {
    const ElsasserValue z = source(cell, q);
    const Vector3 b0 = applied_field(d, nodal_b0, cell, q);
    const Vector3 u = (z[plus] + z[minus]) / 2;
    const Vector3 b = (z[plus] - z[minus]) / 2;
    return Vector6(u.squaredNorm(), (b0 + b).squaredNorm(), b.squaredNorm(), u.dot(b0 + b),
                   z[plus].squaredNorm(), z[minus].squaredNorm());
  });
  return {sums[0] / 2, sums[1] / 2, sums[2] / 2, sums[3] / 2, sums[4] / 2, sums[5] / 2};
}

/// The share of some rows in zᵀ A z, for the component at z and the one `other` places after it.
/// A is symmetric, so what lies left of the diagonal counts twice and the rest is not read.
Vector2 quadratic_form(const SparseMatrix& a, const double* z, Eigen::Index other,
                       Eigen::Index first, Eigen::Index end) {
  const auto at = [&](Eigen::Index i) { return Vector2(z[i], z[i + other]); };
  Vector2 total = Vector2::Zero();
  for (Eigen::Index i = first; i < end; ++i) {
    Vector2 left = Vector2::Zero();
    SparseMatrix::InnerIterator entry(a, i);
    for (; entry && entry.index() < i; ++entry) left += entry.value() * at(entry.index());
    if (entry) total += at(i).cwiseProduct(2 * left + entry.value() * at(i));
  }
  return total;
}

/// √(zᵀ A z). Rounding can make the product slightly negative when A is singular.
double matrix_norm(const SparseMatrix& a, const Vector& field) {
  if (field.isZero(0)) return 0;
  const Eigen::Index nodes = a.rows();
  const std::array<Eigen::Index, 3> bounds{0, 3 * nodes / 5, nodes};  // later rows have more to do
  std::array<double, 2> squares{};
  run_both([&](int half) {
    for (Eigen::Index start = 0; start < field.size(); start += 2 * nodes) {
      const bool is_pair = start + nodes < field.size();
      const Vector2 sums = quadratic_form(a, field.data() + start, is_pair ? nodes : 0,
                                          bounds[half], bounds[half + 1]);
      squares[half] += is_pair ? sums.sum() : sums[0];
    }
  });
  return std::sqrt(std::abs(squares[0] + squares[1]));
}

}  // namespace

Vector velocity(const State& z) { return (z[plus] + z[minus]) / 2; }
Vector induced_field(const State& z) { return (z[plus] - z[minus]) / 2; }

double l2_norm(const Discretisation& d, const Vector& field) { return matrix_norm(d.mass, field); }

double gradient_norm(const Discretisation& d, const Vector& field) {
  return matrix_norm(d.stiffness, field);
}

double divergence_norm(const Discretisation& d, const Vector& field) {
  using Square = Eigen::Matrix<double, 1, 1>;
  const auto square = integrate_all<Square>(d.mesh, [&](int cell, const QuadraturePoint& q) {
    return Square(std::pow(local_vector_field(d.space, cell, field).divergence(q), 2));
  });
  return std::sqrt(square.value());
}

Vector3 value_at(const Discretisation& d, const Vector& field, int cell, const QuadraturePoint& q) {
  const auto component = [&](int c) { return q.phi.dot(local_values(d.space, cell, field, c)); };
  return {component(0), component(1), d.problem.components == 3 ? component(2) : 0};
}

Vector3 applied_field(const Discretisation& d, const Vector& b0, int cell,
                      const QuadraturePoint& q) {
  const bool is_constant = !d.problem.varying_b0 && !d.problem.changing_b0;
  const Vector2 value =
      is_constant ? d.problem.physics.b0 : local_vector_field(d.space, cell, b0).value(q);
  return {value.x(), value.y(), 0};
}

Energies energies(const Discretisation& d, const State& z, std::optional<double> t) {
  if (!t && d.problem.changing_b0)
    throw std::invalid_argument("b0 changes, so energies needs the time");
  return energies_of(d, t.value_or(0), [&](int cell, const QuadraturePoint& q) {
    return ElsasserValue{value_at(d, z[plus], cell, q), value_at(d, z[minus], cell, q)};
  });
}

Energies energies(const Discretisation& d, const Field& field, double t) {
  return energies_of(d, t, [&](int /*cell*/, const QuadraturePoint& q) { return field(q.x, t); });
}

Errors largest(const Errors& a, const Errors& b) {
  return {std::max(a.plus, b.plus), std::max(a.minus, b.minus), std::max(a.u, b.u),
          std::max(a.b, b.b)};
}

Errors errors(const Discretisation& d, const State& z, const Field& exact, double t) {
  using Vector4 = Eigen::Vector4d;
  const auto squares = integrate_all<Vector4>(d.mesh, [&](int cell, const QuadraturePoint& q) {
    const ElsasserValue wanted = exact(q.x, t);
    const Vector3 e_plus = value_at(d, z[plus], cell, q) - wanted[plus];
    const Vector3 e_minus = value_at(d, z[minus], cell, q) - wanted[minus];
    return Vector4(e_plus.squaredNorm(), e_minus.squaredNorm(),
                   (e_plus + e_minus).squaredNorm() / 4, (e_plus - e_minus).squaredNorm() / 4);
  });
  const Vector4 norms = squares.cwiseSqrt();
  return {norms[0], norms[1], norms[2], norms[3]};
}

}  // namespace elsa
