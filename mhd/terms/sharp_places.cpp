// Near a sharp place of a wall div b has the weight ω², as mhd/boundary/corners.hpp says. So little
// then resists a gradient in b that the flow must not feel or drive one. With κ = 1 − ω², these
// terms turn the forms c into j × B and curl(u × B), which do neither:
//     for u:   T(b; b, v) − (κ m, div v)        T(a; z, v) = ½ (κ (div a) z, v)
//     for b:   T(u; 2B₀ + b, w) − T(b; u, w)    m = B₀·b + ½|b|², in the plane
// They do no work. The p that is solved for is then the total pressure less κ m.
#include "mhd/measure/norms.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// ∫ κ · integrand(cell, q), which is an element matrix.
template <class Integrand>
SharedMatrix assemble_nearby(const Discretisation& d, const Integrand& integrand) {
  return keep_matrix(assemble(d.mesh, d.pattern, [&](const Element& element) {
    const Vector3 weights = local_values<3>(d.space, element.cell(), d.divergence_weights);
    ElementMatrix m = ElementMatrix::Zero();
    if (weights.minCoeff() == 1) return m;
    for (const QuadraturePoint& q : element.points())
      m += q.weight * (1 - std::pow(q.psi.dot(weights), 2)) * integrand(element.cell(), q);
    return m;
  }));
}

/// T(a; ·, v)
SharedMatrix by_divergence(const Discretisation& d, const Vector& a) {
  return assemble_nearby(d, [&](int cell, const QuadraturePoint& q) -> ElementMatrix {
    return local_vector_field(d.space, cell, a).divergence(q) / 2 * q.phi * q.phi.transpose();
  });
}

/// T(·; z, v), for component c of z and v, and component e of the unknown.
SharedMatrix of_divergence(const Discretisation& d, const Vector& z, int c, int e) {
  return assemble_nearby(d, [&](int cell, const QuadraturePoint& q) -> ElementMatrix {
    return q.phi.dot(local_values(d.space, cell, z, c)) / 2 * q.phi * q.grad_phi.col(e).transpose();
  });
}

Pieces jacobian_nearby(const Discretisation& d, const Vector& x) {
  const auto [u, b] = std::pair(&Unknown::u, &Unknown::b);
  const Vector u_bar = x.head(d.field_size());
  const Vector b_bar = x.segment(d.system_size(), d.field_size());
  const SharedMatrix div_u = by_divergence(d, u_bar);
  const SharedMatrix div_b = by_divergence(d, b_bar);
  Pieces jacobian;
  for (int c = 0; c < d.problem.components; ++c) {
    append(jacobian, {{u(c), b(c), 1, div_b}, {b(c), u(c), -1, div_b}});
    if (c < 2) jacobian.push_back({b(c), b(c), 1, div_u});
    for (const int e : {0, 1}) {
      const SharedMatrix with_b = of_divergence(d, b_bar, c, e);
      append(jacobian, {{u(c), b(e), 1, with_b}, {b(c), b(e), -1, of_divergence(d, u_bar, c, e)}});
      if (c == 2) continue;
      append(jacobian,
             {{u(e), b(c), -2, keep_matrix(with_b->transpose())}, {b(c), u(e), 1, with_b}});
    }
  }
  return jacobian;
}

}  // namespace

Pieces unweighted_divergence(const Discretisation& d, double factor) {
  Pieces pieces;
  for (int c = 0; c < 2 && d.divergence_weights.size() > 0; ++c) {
    for (const int e : {0, 1}) {
      const auto product = [&](int /*cell*/, const QuadraturePoint& q) -> ElementMatrix {
        return q.grad_phi.col(c) * q.grad_phi.col(e).transpose();
      };
      pieces.push_back({Unknown::b(c), Unknown::b(e), -factor, assemble_nearby(d, product)});
    }
  }
  return pieces;
}

Pieces field_near_sharp_places(const Discretisation& d, const Vector& b0) {
  Pieces pieces;
  for (int c = 0; c < 2 && d.divergence_weights.size() > 0; ++c) {
    for (const int e : {0, 1}) {
      const SharedMatrix matrix = of_divergence(d, b0, c, e);
      append(pieces, {{Unknown::u(e), Unknown::b(c), -2, keep_matrix(matrix->transpose())},
                      {Unknown::b(c), Unknown::u(e), 2, matrix}});
    }
  }
  return pieces;
}

void add_sharp_places(const Discretisation& d, Terms& terms) {
  if (d.divergence_weights.size() == 0) return;
  append(terms.linear, field_near_sharp_places(d, d.b0));
  terms.quadratic.emplace_back([&d](const Vector& x) { return jacobian_nearby(d, x); });
}

Vector pressure_left_out(const Discretisation& d, const State& z, double t) {
  Vector p = Vector::Zero(d.pressure_space.size());
  if (d.divergence_weights.size() == 0) return p;
  const Vector b0 = applied_field(d, t);
  const Vector induced = induced_field(z);
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    for (int i = 0; i < 3; ++i) {
      const int vertex = d.mesh.triangles[cell][i];
      const Vector2 here = at_node(d.space, induced, vertex);
      p[d.pressure_space.unknown(cell, i)] = (1 - std::pow(d.divergence_weights[vertex], 2)) *
                                             here.dot(at_node(d.space, b0, vertex) + here / 2);
    }
  }
  return p;
}

}  // namespace elsa
