// The integrals along walls that give slip, conducting and insulating ones their natural
// conditions.
#include "mhd/boundary/walls.hpp"

#include "fem/edge.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

using Edges = std::vector<BoundaryEdge>;
using FieldName = Unknown (*)(int);

/// ∫ weight · a w
SharedMatrix wall_mass(const Mesh& mesh, const Edges& edges,
                       const std::function<double(const BoundaryEdge&, const EdgePoint&)>& weight) {
  return keep_matrix(assemble_edges(mesh, edges, [&](const BoundaryEdge& edge) {
    Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
    for (const EdgePoint& q : edge_quadrature(mesh, edge))
      m += q.weight * weight(edge, q) * q.phi * q.phi.transpose();
    return m;
  }));
}

/// factor · X(a, w), where X = ∫ w₁ ∂a₂/∂s − w₂ ∂a₁/∂s. It turns (∇a, ∇w) into the form of curl and
/// divergence, and −X into that of the strain. No curvature is needed.
Pieces turning(const Mesh& mesh, const Edges& edges, FieldName field, double factor) {
  if (edges.empty()) return {};
  const SharedMatrix along = keep_matrix(assemble_edges(mesh, edges, [&](const BoundaryEdge& edge) {
    Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
    for (const EdgePoint& q : edge_quadrature(mesh, edge))
      m += q.weight * q.phi * q.dphi_ds.transpose();
    return m;
  }));
  return {{field(0), field(1), factor, along}, {field(1), field(0), -factor, along}};
}

/// factor · ∫ ((a·n) z − (z·n) a)·w in the equation of b, for a given field a and an unknown z.
void add_motion(const Discretisation& d, const Edges& edges, const Vector& a, FieldName z,
                double factor, Pieces& pieces) {
  const auto components = static_cast<int>(a.size() / d.space.size());
  for (int c = 0; c < d.problem.components; ++c) {
    for (int e = 0; e < d.problem.components; ++e) {
      if (e == 2 && c != 2) continue;  // n has no third component
      const auto entry = [&](const BoundaryEdge& edge, const EdgePoint& q) {
        const Vector3 value = value_on_edge(d.mesh, edge, q, a, components);
        const Vector3 n(q.normal.x(), q.normal.y(), 0);
        return (c == e ? value.dot(n) : 0) - n[e] * value[c];
      };
      pieces.push_back({Unknown::b(c), z(e), factor, wall_mass(d.mesh, edges, entry)});
    }
  }
}

/// C(u, B₀ + b, w). With it the natural condition is that of no electric field, and not that of no
/// current. The two differ where the fluid at the wall moves across B.
void add_conductor(const Discretisation& d, const Edges& edges, Terms& terms) {
  if (edges.empty()) return;
  add_motion(d, edges, d.b0, Unknown::u, 1, terms.linear);
  terms.quadratic.emplace_back([&d, edges](const Vector& x) {
    Pieces jacobian;
    add_motion(d, edges, x.segment(d.system_size(), d.field_size()), Unknown::u, 1, jacobian);
    add_motion(d, edges, x.head(d.field_size()), Unknown::b, -1, jacobian);
    return jacobian;
  });
}

/// (νₘ/c) ∫ b₃ w₃, for c ∂b₃/∂n + b₃ = 0.
Pieces thin_walls(const Discretisation& d, const Edges& edges) {
  if (edges.empty()) return {};
  const auto resistance = [&](const BoundaryEdge& edge, const EdgePoint& /*q*/) {
    return 1 / d.problem.condition(edge.part).conductance.value_or(HUGE_VAL);
  };
  return {
      {Unknown::b(2), Unknown::b(2), d.problem.physics.nu_m, wall_mass(d.mesh, edges, resistance)}};
}

}  // namespace

Pieces slip_stress(const Discretisation& d) {
  return turning(d.mesh, d.boundary.edges(BoundaryType::slip), Unknown::u, -d.problem.physics.nu);
}

Pieces magnetic_turning(const Discretisation& d, double factor) {
  const Edges edges = edges_where(d.problem, d.boundary.periodic(), [](const BoundaryCondition& c) {
    return c.magnetic || c.type == BoundaryType::slip;
  });
  return turning(d.mesh, edges, Unknown::b, factor);
}

void add_wall_terms(const Discretisation& d, Terms& terms) {
  using Condition = const BoundaryCondition&;
  const auto where = [&](const std::function<bool(Condition)>& test) {
    return edges_where(d.problem, d.boundary.periodic(), test);
  };
  add_losses(slip_stress(d), terms);
  add_losses(magnetic_turning(d, d.problem.physics.nu_m), terms);
  add_losses(thin_walls(d, where([](Condition c) { return c.conductance > 0.0; })), terms);
  add_conductor(d, where([](Condition c) { return c.magnetic == MagneticWall::conducting; }),
                terms);
}

}  // namespace elsa
