//     (T′, v) + a(u; T, v) + κ (∇T, ∇v) = (source, v),     and f gains buoyancy · T.
//
// The discrete u has some divergence, so the form c would heat or cool a fluid at one temperature.
// With I for the P1 interpolant, against which div u does vanish,
//     a(u; T, v) = (u·∇T, v) + ½ (div u, (T − I T) v + T I v)
// keeps a uniform T as it is, and conserves both ∫T and ∫T².
#include "fem/forms.hpp"
#include "fem/machine/profile.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// I φᵢ
Vector6 linear_part(const QuadraturePoint& q) { return {q.psi[0], q.psi[1], q.psi[2], 0, 0, 0}; }

/// (T − I T) v + T I v, with a row for each v and a column for each T.
ElementMatrix beside_divergence(const QuadraturePoint& q) {
  const Vector6 linear = linear_part(q);
  return q.phi * (q.phi - linear).transpose() + linear * q.phi.transpose();
}

/// a(u; ·, v)
ElementMatrix carrying_heat(const Element& element, const LocalVectorField& u) {
  ElementMatrix a = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) {
    a += q.weight * (q.phi * (q.grad_phi * u.value(q)).transpose() +
                     0.5 * u.divergence(q) * beside_divergence(q));
  }
  return a;
}

/// a(·; T, v), for one component of u.
ElementMatrix carried_heat(const Element& element, int direction, const Vector6& temperature) {
  ElementMatrix a = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points()) {
    const Vector6 slopes = q.grad_phi.col(direction);
    a += q.weight * (slopes.dot(temperature) * q.phi * q.phi.transpose() +
                     0.5 * (beside_divergence(q) * temperature) * slopes.transpose());
  }
  return a;
}

Pieces heat_jacobian(const Discretisation& d, const Vector& x) {
  const Stopwatch stopwatch(Activity::assembly);
  const Unknown heat = Unknown::temperature();
  const Vector temperature = x.tail(d.space.size());
  const auto carrying = [&](const Element& element) {
    return carrying_heat(element, local_vector_field(d.space, element.cell(), x));
  };
  Pieces jacobian{{heat, heat, 1, keep_matrix(assemble(d.mesh, d.pattern, carrying))}};
  for (const int e : {0, 1}) {
    const auto carried = [&](const Element& element) {
      return carried_heat(element, e, local_values(d.space, element.cell(), temperature));
    };
    jacobian.push_back({heat, Unknown::u(e), 1, keep_matrix(assemble(d.mesh, d.pattern, carried))});
  }
  return jacobian;
}

/// −(buoyancy · T, v). Its work counts in the energy balance as a loss of the other sign.
void add_buoyancy(const Discretisation& d, const Problem::Heat& heat, Terms& terms) {
  for (int c = 0; heat.buoyancy && c < d.problem.components; ++c) {
    const SharedMatrix lift =
        weighted_mass(d, [&](const Vector2& x) { return heat.buoyancy(x)[c]; });
    if (!lift->coeffs().isZero(0))
      add_losses({{Unknown::u(c), Unknown::temperature(), -1, lift}}, terms);
  }
}

}  // namespace

void add_heat(const Discretisation& d, Terms& terms) {
  if (!d.problem.heat) return;
  const Problem::Heat& heat = *d.problem.heat;
  terms.linear.push_back(
      {Unknown::temperature(), Unknown::temperature(), heat.kappa, borrow_matrix(d.stiffness)});
  terms.quadratic.emplace_back([&d](const Vector& x) { return heat_jacobian(d, x); });
  add_buoyancy(d, heat, terms);
  add_losses(balance_of_buoyancy(d), terms);
  if (!heat.source) return;
  terms.loads.emplace_back([&d, &heat](double t, Vector& f) {
    f.tail(d.space.size()) += assemble(d.mesh, d.space, [&](const Element& element) {
      return load(element, [&](const Vector2& x) { return heat.source(x, t); });
    });
  });
}

}  // namespace elsa
