// Near a sharp place of a wall div b has the weight ω², as mhd/boundary/corners.hpp says. So little
// then resists a gradient in b that the flow must not feel or drive one. With κ = 1 − ω², these
// terms turn the forms c into j × B and curl(u × B), which do neither:
//     for u:   T(b; b, v) − (κ m, div v)        T(a; z, v) = ½ (κ (div a) z, v)
//     for b:   T(u; 2B₀ + b, w) − T(b; u, w)    m = B₀·b + ½|b|², in the plane
// They do no work. The p that is solved for is then the total pressure less κ m.
#include "fem/machine/threads.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// The cells in which κ is not zero. The matrices of these terms have no entries elsewhere.
class Nearby {
 public:
  explicit Nearby(const Discretisation& d) : d(d), pattern_(find_cells()) {}

  /// ∫ κ · integrand(cell, q), which is an element matrix.
  template <class Integrand>
  [[nodiscard]] SharedMatrix assemble(const Integrand& integrand) const {
    const auto matrix = std::make_shared<SparseMatrix>(pattern_.zero);
    for (int k = 0; const auto& [cell, points] : cells_) {
      ElementMatrix m = ElementMatrix::Zero();
      for (const QuadraturePoint& q : points) m += q.weight * integrand(cell, q);
      pattern_.add(k++, m, *matrix);
    }
    return matrix;
  }

  const Discretisation& d;

 private:
  Pattern find_cells() {
    Space space{6, {}, d.space.nodes};
    for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
      const Vector3 weights = local_values<3>(d.space, cell, d.divergence_weights);
      if (weights.minCoeff() == 1) continue;
      for (int i = 0; i < 6; ++i) space.unknowns.push_back(d.space.unknown(cell, i));
      cells_.push_back({cell, {}});
      for (QuadraturePoint q : Element(d.mesh, cell).points()) {
        q.weight *= 1 - std::pow(q.psi.dot(weights), 2);
        cells_.back().second.push_back(q);
      }
    }
    return {space, space};
  }

  std::vector<std::pair<int, std::vector<QuadraturePoint>>> cells_;  ///< with κ in the weights
  Pattern pattern_;
};

/// T(a; ·, v)
SharedMatrix by_divergence(const Nearby& near, const Vector& a) {
  return near.assemble([&](int cell, const QuadraturePoint& q) -> ElementMatrix {
    return local_vector_field(near.d.space, cell, a).divergence(q) / 2 * q.phi * q.phi.transpose();
  });
}

/// T(·; z, v), for component c of z and v, and component e of the unknown.
SharedMatrix of_divergence(const Nearby& near, const Vector& z, int c, int e) {
  return near.assemble([&](int cell, const QuadraturePoint& q) -> ElementMatrix {
    return q.phi.dot(local_values(near.d.space, cell, z, c)) / 2 * q.phi *
           q.grad_phi.col(e).transpose();
  });
}

Pieces jacobian_nearby(const Nearby& near, const Vector& x) {
  const Discretisation& d = near.d;
  const auto [u, b] = std::pair(&Unknown::u, &Unknown::b);
  std::array<SharedMatrix, 2> by;                                // of u and of b
  std::array<std::array<std::array<SharedMatrix, 2>, 3>, 2> of;  // and for each c and e
  run_both([&](int field) {
    const Vector bar = x.segment(Eigen::Index{field} * d.system_size(), d.field_size());
    by[field] = by_divergence(near, bar);
    for (int c = 0; c < d.problem.components; ++c)
      of[field][c] = {of_divergence(near, bar, c, 0), of_divergence(near, bar, c, 1)};
  });
  const auto& [div_u, div_b] = by;
  Pieces jacobian;
  for (int c = 0; c < d.problem.components; ++c) {
    append(jacobian, {{u(c), b(c), 1, div_b}, {b(c), u(c), -1, div_b}});
    if (c < 2) jacobian.push_back({b(c), b(c), 1, div_u});
    for (const int e : {0, 1}) {
      const SharedMatrix with_b = of[1][c][e];
      append(jacobian, {{u(c), b(e), 1, with_b}, {b(c), b(e), -1, of[0][c][e]}});
      if (c == 2) continue;
      append(jacobian,
             {{u(e), b(c), -2, keep_matrix(with_b->transpose())}, {b(c), u(e), 1, with_b}});
    }
  }
  return jacobian;
}

}  // namespace

Pieces unweighted_divergence(const Discretisation& d, double factor) {
  if (d.divergence_weights.size() == 0) return {};
  const Nearby near(d);
  Pieces pieces;
  for (const int c : {0, 1}) {
    for (const int e : {0, 1}) {
      const auto product = [&](int /*cell*/, const QuadraturePoint& q) -> ElementMatrix {
        return q.grad_phi.col(c) * q.grad_phi.col(e).transpose();
      };
      pieces.push_back({Unknown::b(c), Unknown::b(e), -factor, near.assemble(product)});
    }
  }
  return pieces;
}

Pieces field_near_sharp_places(const Discretisation& d, const Vector& b0) {
  if (d.divergence_weights.size() == 0) return {};
  const Nearby near(d);
  Pieces pieces;
  for (const int c : {0, 1}) {
    for (const int e : {0, 1}) {
      const SharedMatrix matrix = of_divergence(near, b0, c, e);
      append(pieces, {{Unknown::u(e), Unknown::b(c), -2, keep_matrix(matrix->transpose())},
                      {Unknown::b(c), Unknown::u(e), 2, matrix}});
    }
  }
  return pieces;
}

void add_sharp_places(const Discretisation& d, Terms& terms) {
  if (d.divergence_weights.size() == 0) return;
  append(terms.linear, field_near_sharp_places(d, d.b0));
  terms.quadratic.emplace_back(
      [near = Nearby(d)](const Vector& x) { return jacobian_nearby(near, x); });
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
