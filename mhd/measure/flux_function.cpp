#include "mhd/measure/flux_function.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "fem/edge.hpp"
#include "fem/norms.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

/// (∇φ, ∇v) = (field, ∇v)
Vector load_of_gradients(const Discretisation& d, const CellVector& field) {
  return assemble(d.mesh, d.space, [&](const Element& element) {
    Vector6 l = Vector6::Zero();
    for (const QuadraturePoint& q : element.points())
      l += q.weight * q.grad_phi * field(element.cell(), q);
    return l;
  });
}

Vector solved(LinearSystem& system, const Vector& right_side) {
  Vector x = Vector::Zero(right_side.size());
  system.set_right_side(right_side);
  system.solve(x);
  return x;
}

/// ∇ψ = (−b₂, b₁)
CellVector turned(const Discretisation& d, const Vector& field) {
  return [&](int cell, const QuadraturePoint& q) {
    const Vector2 b = local_vector_field(d.space, cell, field).value(q);
    return Vector2(-b.y(), b.x());
  };
}

Constraints pinned(const Space& space) {
  Constraints constraints(space.size());
  constraints.fix(0);
  return constraints;
}

/// The matrix is set only once. So its factors stay, and no ψ depends on those before it.
LinearSystem laplace_system(const Discretisation& d, const Constraints& constraints) {
  const Turns of_one_component(d.turns.begin(), d.turns.begin() + d.space.size());
  LinearSystem system({{&d.stiffness}}, constraints, SolverKind::reuse, of_one_component);
  const Vector zero = Vector::Zero(d.space.size());
  system.set({{&d.stiffness}}, zero, zero);
  return system;
}

/// Whether, on some loop of the boundary, the fluxes of b are far from adding up to zero.
bool has_source_in_hole(const Discretisation& d, const Vector& b) {
  Constraints loops(d.mesh.vertex_count());
  for (const BoundaryEdge& edge : d.mesh.boundary) loops.tie(edge.ends[1], edge.ends[0]);
  std::map<int, Vector2> sums;  // the net flux, and ∫|b|
  for (const BoundaryEdge& edge : d.mesh.boundary) {
    Vector2& sum =
        sums.try_emplace(loops.resolve(edge.ends[0]).root, Vector2::Zero()).first->second;
    for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
      const Vector2 value = value_on_edge(d.mesh, edge, q, b, 2).head<2>();
      sum += q.weight * Vector2(value.dot(q.normal), value.norm());
    }
  }
  return sums.size() > 1 && std::ranges::any_of(sums, [](const auto& loop) {
           return std::abs(loop.second[0]) > 0.01 * loop.second[1];
         });
}

}  // namespace

Vector potential_of(const Discretisation& d, const CellVector& field, bool is_periodic) {
  Vector right_side = load_of_gradients(d, field);
  if (right_side.isZero(0)) return right_side;
  is_periodic &= !d.problem.periodic.empty();
  std::optional<LinearSystem>& system = d.laplacians[is_periodic ? 1 : 0];
  if (!system) {
    Constraints constraints = pinned(d.space);
    const std::span pairs(d.boundary.periodic().node_pairs);
    for (const auto& [a, b] : is_periodic ? pairs : pairs.last(d.boundary.holes().size()))
      constraints.tie(b, a);
    system = laplace_system(d, constraints);
  }
  const double size = right_side.lpNorm<Eigen::Infinity>();  // the tail of a pulse may underflow
  return size * solved(*system, right_side / size);
}

Vector2 current_in_plane(const Discretisation& d, const Vector& b, int cell,
                         const QuadraturePoint& q) {
  if (d.problem.components == 2) return Vector2::Zero();
  const Vector2 slope = q.grad_phi.transpose() * local_values(d.space, cell, b, 2);
  return {slope.y(), -slope.x()};
}

Vector electric_potential(const Discretisation& d, const State& z, double t) {
  const Vector u = velocity(z);
  const Vector b = induced_field(z);
  const Vector b0 = applied_field(d, t);
  const Vector phi = potential_of(d, [&](int cell, const QuadraturePoint& q) -> Vector2 {
    const Vector3 field = applied_field(d, b0, cell, q) + value_at(d, b, cell, q);
    return value_at(d, u, cell, q).cross(field).head<2>() -
           d.problem.physics.nu_m * current_in_plane(d, b, cell, q);
  });
  return phi.array() - mean(d.mesh, d.space, phi);
}

Vector flux_function(const Discretisation& d, const Vector& field) {
  return potential_of(d, turned(d, field));
}

std::optional<Vector> magnetic_flux_function(const Discretisation& d, const Vector& b) {
  if (b.head(2 * d.space.size()).isZero(0)) return Vector::Zero(d.space.size());
  if (has_source_in_hole(d, b)) return std::nullopt;
  const Vector psi = flux_function(d, b);

  Vector on_wall(d.mesh.boundary.size());
  for (int k = 0; const BoundaryEdge& edge : d.mesh.boundary) on_wall[k++] = psi[edge.ends[0]];
  const bool is_confined =
      d.problem.periodic.empty() &&
      on_wall.maxCoeff() - on_wall.minCoeff() < 0.01 * (psi.maxCoeff() - psi.minCoeff());
  return psi.array() - (is_confined ? on_wall.mean() : mean(d.mesh, d.space, psi));
}

InvariantMeter::InvariantMeter(const Discretisation& d)
    : d_(d), periodic_(std::ranges::count(d.boundary.periodic().is_periodic, false) == 0) {
  const long holes =  // by Euler's formula, without their own vertices
      1 + std::ssize(d.boundary.holes()) - d.mesh.vertex_count() + d.mesh.edge_count() -
      d.mesh.cell_count();
  const bool walled = d.problem.periodic.empty() && holes == 0 && !d.boundary.is_open();
  if (!d.b0.isZero(0) || d.problem.changing_b0 || !(periodic_ || walled)) return;

  Constraints constraints = periodic_ ? pinned(d.space) : Constraints(d.space.size());
  for (const auto& [a, b] : d.boundary.periodic().node_pairs) constraints.tie(b, a);
  for (const BoundaryEdge& edge : d.mesh.boundary) {
    for (const int node : edge_nodes(d.mesh, edge)) {
      if (walled) constraints.fix(node);
    }
  }
  system_ = laplace_system(d, constraints);
  mean_ = d.mass * Vector::Constant(d.space.size(), 1 / area(d.mesh));
}

bool InvariantMeter::is_confined(const Vector& b) const {
  const Eigen::Index nodes = d_.space.size();
  // Discretisation makes some mean. A third component, however strong, brings only rounding.
  const double negligible =
      1e-3 * b.head(2 * nodes).lpNorm<Eigen::Infinity>() + 1e-13 * b.lpNorm<Eigen::Infinity>();
  if (periodic_) {
    return std::hypot(mean_.dot(b.head(nodes)), mean_.dot(b.segment(nodes, nodes))) <= negligible;
  }
  return std::ranges::all_of(d_.mesh.boundary, [&](const BoundaryEdge& edge) {
    const int middle = edge_nodes(d_.mesh, edge)[1];
    const Vector2 normal = nodal_normals(d_.mesh, edge)[1];
    return std::abs(normal.dot(at_node(d_.space, b, middle))) <= negligible;
  });
}

std::optional<MagneticInvariants> InvariantMeter::measure(const Vector& b) {
  if (!system_ || !is_confined(b)) return std::nullopt;
  Vector psi = solved(*system_, load_of_gradients(d_, turned(d_, b)));
  if (periodic_) psi.array() -= mean_.dot(psi);
  const Vector weighted = d_.mass * psi;
  const double helicity = d_.problem.components == 3 ? weighted.dot(b.tail(d_.space.size())) : 0;
  return MagneticInvariants{helicity, weighted.dot(psi)};
}

}  // namespace elsa
