// Four faults of the discrete equations let modes grow that no real flow has. The cures vanish for
// the exact solution of a resolved flow, and take their strength from a state that is already
// known.
#include "fem/edge.hpp"
#include "fem/mesh/bisection.hpp"
#include "mhd/boundary/openings.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// Taylor-Hood fields have some divergence, on which strain or buoyancy can feed at the scale of
/// the mesh. γ = 0.3 (U h − 50 min(ν, νₘ)) stops that, in the cells where diffusion does not.
Vector strength_of_grad_div(const Discretisation& d, const State& z) {
  Vector gamma = Vector::Zero(d.mesh.cell_count());
  if (d.problem.elements == Elements::scott_vogelius) return gamma;
  const double falling = free_fall_speed(d, z);
  const double diffusion = std::min(d.problem.physics.nu, d.problem.physics.nu_m);
  for (int cell = 0; cell < gamma.size(); ++cell) {
    double speed = falling;
    for (const int s : {plus, minus})
      speed = std::max(speed,
                       local_vector_field(d.space, cell, z[s]).nodal.rowwise().norm().maxCoeff());
    const double h =
        diameter(d.mesh, cell) / std::numbers::sqrt2;  // a stretched cell needs its length
    gamma[cell] = 0.3 * std::max(0.0, speed * h - 50 * diffusion);
  }
  return gamma;
}

/// An outflow says nothing of what comes in, so it would bring in whatever swirl it finds just
/// inside. 10 ∫ |u·n| (z·t)(v·t), where u·n < 0, makes the fluid enter at right angles.
SparseMatrix square_entry(const Discretisation& d, const std::vector<BoundaryEdge>& edges,
                          const Vector& u, int c, int e) {
  return assemble_edges(d.mesh, edges, [&](const BoundaryEdge& edge) {
    Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
    for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
      const double inward = -value_on_edge(d.mesh, edge, q, u, 2).head<2>().dot(q.normal);
      const Vector2 t(-q.normal.y(), q.normal.x());
      m += q.weight * 10 * std::max(inward, 0.0) * t[c] * t[e] * q.phi * q.phi.transpose();
    }
    return m;
  });
}

/// h ∂z/∂s and a twentieth of h² ∂²z/∂s² at the start or the end of an edge, from its nodal values.
Eigen::Matrix<double, 2, 3> derivatives_at_end(int end, double h_by_length) {
  Eigen::Matrix<double, 2, 3> rows{{4.0 * end - 3, 4 - 8.0 * end, 4.0 * end - 1}, {4, -8, 4}};
  rows.row(1) *= h_by_length / 20;
  return h_by_length * rows;
}

/// Where fluid enters and a component is not given, any profile of it is nearly neutral. The mesh's
/// error can make a ragged one grow at about U/h. So the jumps of its derivatives along the inlet
/// cost energy.
SparseMatrix smooth_entry(const Discretisation& d, const std::set<int>& edges, const Vector& u) {
  const double diffusion = std::min(d.problem.physics.nu, d.problem.physics.nu_m);
  std::vector<Eigen::Triplet<double>> entries;
  for (const Joint& joint : joints_of(d.problem, d.boundary.periodic())) {
    if (!edges.contains(joint.arriving.edge) || !edges.contains(joint.leaving.edge) ||
        std::abs(joint.turn) > gentle_turn)
      continue;
    const double before = scaled_normal(d.mesh, joint.arriving).norm();
    const Vector2 normal = scaled_normal(d.mesh, joint.leaving);
    const double h = std::min(before, normal.norm());
    const double inward = -at_node(d.space, u, joint.leaving.ends[0]).dot(normal.normalized());
    Eigen::Matrix<double, 2, 6> jumps;
    jumps << -derivatives_at_end(1, h / before), derivatives_at_end(0, h / normal.norm());
    const ElementMatrix local =
        0.2 * std::max(0.0, inward * h - 2 * diffusion) * jumps.transpose() * jumps;
    const auto node = [&](int i) {
      return edge_nodes(d.mesh, i < 3 ? joint.arriving : joint.leaving)[i % 3];
    };
    for (int i = 0; i < 36; ++i)
      entries.emplace_back(node(i / 6), node(i % 6), local(i / 6, i % 6));
  }
  SparseMatrix matrix(d.space.size(), d.space.size());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// The edges at which fluid may enter while u or b is not given in full.
std::set<int> open_inlets(const Discretisation& d, const std::vector<BoundaryEdge>& by_pressure) {
  std::set<int> edges;
  for (const BoundaryEdge& edge : by_pressure) edges.insert(edge.edge);
  for (const BoundaryEdge& edge : d.boundary.edges(BoundaryType::outflow, 1)) {
    if (d.problem.condition(edge.part).inlet_speed > 0) edges.insert(edge.edge);
  }
  return edges;
}

}  // namespace

Pieces grad_div(const Discretisation& d, Unknown (*field)(int), const Vector& gamma) {
  Pieces pieces;
  for (const int c : {0, 1}) {
    for (const int e : {0, 1}) {
      const auto form = [&](const Element& element) {
        ElementMatrix m = ElementMatrix::Zero();
        if (gamma[element.cell()] == 0) return m;
        for (const QuadraturePoint& q : element.points())
          m += q.weight * gamma[element.cell()] * q.grad_phi.col(c) * q.grad_phi.col(e).transpose();
        return m;
      };
      pieces.push_back({field(c), field(e), 1, keep_matrix(assemble(d.mesh, d.pattern, form))});
    }
  }
  return pieces;
}

/// Shear draws b out into streaks, which grow as they thin. The mesh takes one that has become too
/// thin for a thicker one, and lets it grow again. δ (∇b − its mean in the cell, ∇w) removes it,
/// with δ = 0.05 (|∇u| hₓ hᵧ − 50 νₘ).
Pieces streak_damping(const Discretisation& d, const Vector& u) {
  const SharedMatrix matrix = keep_matrix(assemble(d.mesh, d.pattern, [&](const Element& element) {
    const BasisGradients mean = element.at(Vector3::Constant(1.0 / 3)).grad_phi;
    const Matrix2 slope = local_vector_field(d.space, element.cell(), u).nodal.transpose() * mean;
    const double shear = (slope + slope.transpose()).norm() / std::numbers::sqrt2;
    const double delta = 0.05 * (2 * shear * element.area() - 50 * d.problem.physics.nu_m);
    ElementMatrix m = ElementMatrix::Zero();
    for (const QuadraturePoint& q : element.points())
      m += q.weight * std::max(delta, 0.0) * (q.grad_phi - mean) * (q.grad_phi - mean).transpose();
    return m;
  }));
  return {{Unknown::b(0), Unknown::b(0), 1, matrix}, {Unknown::b(1), Unknown::b(1), 1, matrix}};
}

Pieces stabilisation(const Discretisation& d, const State& z) {
  const Vector gamma = strength_of_grad_div(d, z);
  const std::vector<BoundaryEdge> inlets = pressure_inlets(d.problem, d.boundary.periodic());
  const Vector u = (z[plus] + z[minus]) / 2;
  Pieces pieces;
  if (!gamma.isZero(0) || !inlets.empty()) pieces = grad_div(d, Unknown::u, gamma);
  for (auto& [equation, unknown, factor, matrix] : pieces) {
    if (!inlets.empty())
      matrix =
          keep_matrix(*matrix + square_entry(d, inlets, u, equation.component, unknown.component));
  }
  if (const std::set<int> edges = open_inlets(d, inlets); !edges.empty()) {
    const SharedMatrix smooth = keep_matrix(smooth_entry(d, edges, u));
    for (int c = 0; c < d.problem.components; ++c)
      pieces.push_back({Unknown::u(c), Unknown::u(c), 1, smooth});
  }
  for (const auto& [equation, unknown, factor, matrix] : Pieces(pieces))
    pieces.push_back(
        {Unknown::b(equation.component), Unknown::b(unknown.component), factor, matrix});
  return pieces;
}

}  // namespace elsa
