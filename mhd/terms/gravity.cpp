// A force F = ∇φ, such as gravity, should change nothing but the pressure. But the P1 pressure
// cannot be quadratic, as that of a layered fluid is, and on a curved triangle not even linear.
// What it leaves would drive a flow. So the pressure gains φ − I φ, with I for the P1 interpolant,
// and the fluid outside an outflow gains its weight.
#include "fem/edge.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/openings.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// A matrix that gives φ at the three nodes of an edge, up to a constant, from values at those
/// nodes.
using AlongEdge = std::function<Eigen::Matrix3d(const BoundaryEdge&)>;

/// For F = force · T, from the values of T. It is exact if φ is cubic along the edge.
Eigen::Matrix3d integral_along(const Mesh& mesh, const BoundaryEdge& edge,
                               const VectorFunction& force) {
  Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
  for (const EdgePoint& q : edge_quadrature(mesh, edge)) {
    const double s = q.phi[1] / 2 + q.phi[2];
    m += q.weight * cross(q.normal, force(q.x)) * Vector3(0, 1.25 - 1.5 * s, 1) * q.phi.transpose();
  }
  return m;
}

/// (φ − I φ, div v), for component c of v. φ − I φ lives on the middles of the edges.
ElementMatrix missing_pressure(const Mesh& mesh, const Element& element, const AlongEdge& phi,
                               int c) {
  ElementMatrix divergence = ElementMatrix::Zero();
  for (const QuadraturePoint& q : element.points())
    divergence += q.weight * q.grad_phi.col(c) * q.phi.transpose();
  const Triangle& corners = mesh.triangles[element.cell()];
  ElementMatrix excess = ElementMatrix::Zero();
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    excess(3 + k, std::array{k, 3 + k, next}) =
        Vector3(-0.5, 1, -0.5).transpose() *
        phi({{corners[k], corners[next]}, mesh.triangle_edges[element.cell()][k]});
  }
  return divergence * excess;
}

/// −∫ φ n·v. On a curved slip wall v·n vanishes only at the nodes, and φ would push the fluid
/// along. A node's own φ is taken off, since that pushes only along the node's normal.
Eigen::Matrix3d push_of_wall(const Mesh& mesh, const BoundaryEdge& edge, const AlongEdge& phi,
                             int c) {
  Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
  for (const EdgePoint& q : edge_quadrature(mesh, edge))
    m += q.weight * q.normal[c] * (Eigen::Matrix3d(q.phi.asDiagonal()) - q.phi * q.phi.transpose());
  return m * phi(edge);
}

SparseMatrix balance(const Discretisation& d, const AlongEdge& phi, int c) {
  const auto in_cell = [&](const Element& e) { return missing_pressure(d.mesh, e, phi, c); };
  const auto on_wall = [&](const BoundaryEdge& e) { return push_of_wall(d.mesh, e, phi, c); };
  return assemble(d.mesh, d.pattern, in_cell) +
         assemble_edges(d.mesh, d.boundary.edges(BoundaryType::slip), on_wall);
}

/// P with dP/ds = F·t and a mean of zero, at the three nodes of each edge of an opening.
Eigen::MatrixXd pressure_along(const Mesh& mesh, const Opening& opening,
                               const VectorFunction& force) {
  const Eigen::Index size = 3 * std::ssize(opening.edges);
  Eigen::MatrixXd p = Eigen::MatrixXd::Zero(size, size);
  Vector arc(size);
  Vector weights(size);
  for (Eigen::Index at = 0; at < size; at += 3) {
    const BoundaryEdge& edge = opening.edges[at / 3];
    const double length = scaled_normal(mesh, edge).norm();
    if (at > 0) p.middleRows<3>(at) = p.row(at - 1).replicate<3, 1>();
    p.block<3, 3>(at, at) = integral_along(mesh, edge, force);
    arc.segment<3>(at) = (at > 0 ? arc[at - 1] : 0) + length * Eigen::Array3d(0, 0.5, 1);
    weights.segment<3>(at) = length / 6 * Vector3(1, 4, 1);
  }
  if (opening.is_loop) p -= (arc / weights.sum() * p.row(size - 1)).eval();  // this drives a flow
  return p.rowwise() - (weights.transpose() * p / weights.sum()).eval();
}

/// −∫ P n·v, for F = force · T, from the values of T. Openings that share their surroundings also
/// differ in P by their mean F, times the way between them.
SparseMatrix weight_outside(const Discretisation& d, const VectorFunction& force, int c) {
  const std::vector<Opening> openings = openings_of(d.problem, d.boundary.periodic());
  Eigen::Index size = 0;
  for (const Opening& opening : openings) size += 3 * std::ssize(opening.edges);
  Eigen::MatrixXd p = Eigen::MatrixXd::Zero(size, size);
  Eigen::MatrixXd ways(size, 2);
  Eigen::MatrixXd forces = Eigen::MatrixXd::Zero(2, size);
  Eigen::MatrixXd push = Eigen::MatrixXd::Zero(size, size);
  SparseMatrix at_nodes(size, d.space.size());
  double length = 0;
  for (Eigen::Index at = 0; const Opening& opening : openings) {
    const Eigen::MatrixXd own = pressure_along(d.mesh, opening, force);
    p.block(at, at, own.rows(), own.cols()) = own;
    ways.middleRows(at, own.rows()).rowwise() = (opening.centre - openings[0].centre).transpose();
    for (const BoundaryEdge& edge : opening.edges) {
      for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
        push.block<3, 3>(at, at) -= q.weight * q.normal[c] * q.phi * q.phi.transpose();
        forces.middleCols<3>(at) += q.weight * force(q.x) * q.phi.transpose();
        length += q.weight;
      }
      for (const int node : edge_nodes(d.mesh, edge)) at_nodes.insert(at++, node) = 1;
    }
  }
  if (share_surroundings(d.problem, openings)) p += ways * forces / length;
  return at_nodes.transpose() * SparseMatrix(push.sparseView()) * SparseMatrix(p.sparseView()) *
         at_nodes;
}

}  // namespace

Pieces balance_of_buoyancy(const Discretisation& d) {
  if (!d.problem.is_buoyant() || !d.problem.balances_gravity) return {};
  const auto force = [&](const Vector2& x) {
    return Vector2(d.problem.heat->buoyancy(x).head<2>());
  };
  const auto phi = [&](const BoundaryEdge& edge) { return integral_along(d.mesh, edge, force); };
  Pieces pieces;
  for (const int c : {0, 1})
    pieces.push_back({Unknown::u(c), Unknown::temperature(), -1,
                      keep_matrix(balance(d, phi, c) + weight_outside(d, force, c))});
  return pieces;
}

void add_balance_of_forcing(const Discretisation& d, double t, Vector& f) {
  if (!d.problem.forcing || !d.problem.balances_gravity) return;
  const auto force = [&](const Vector2& x) {
    const ElsasserValue given = d.problem.forcing(x, t);
    return Vector2((given[plus] + given[minus]).head<2>() / 2);
  };
  const Vector phi =
      potential_of(d, [&](int, const QuadraturePoint& q) { return force(q.x); }, true);
  const auto own_values = [](const BoundaryEdge&) { return Eigen::Matrix3d::Identity(); };
  for (const int c : {0, 1})
    f.segment(Unknown::u(c).start(d), phi.size()) +=
        balance(d, own_values, c) * phi + weight_outside(d, force, c) * Vector::Ones(phi.size());
}

}  // namespace elsa
