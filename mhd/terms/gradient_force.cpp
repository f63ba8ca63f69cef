// A force that is a gradient, such as gravity, should change nothing but the pressure. On a curved
// triangle the P1 pressure cannot even be linear in x and y, and what it leaves would drive a flow.
// So the force's potential φ is found in P2, and the part of φ that P1 lacks joins the pressure.
#include "fem/edge.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// (φ − I φ, div v), with I for the P1 interpolant.
void add_missing_pressure(const Discretisation& d, const Vector& phi, Vector& f) {
  for (const int c : {0, 1}) {
    f.segment(Unknown::u(c).start(d), d.space.size()) +=
        assemble(d.mesh, d.space, [&](const Element& element) {
          const Vector6 local = local_values(d.space, element.cell(), phi);
          Vector6 l = Vector6::Zero();
          for (const QuadraturePoint& q : element.points())
            l += q.weight * (q.phi.dot(local) - q.psi.dot(local.head<3>())) * q.grad_phi.col(c);
          return l;
        });
  }
}

/// −∫ φ n·v. On a curved slip wall v·n vanishes only at the nodes, and φ would push the fluid
/// along. A node's own φ is taken off, since that pushes only along the node's normal.
void add_push_of_slip_walls(const Discretisation& d, const Vector& phi, Vector& f) {
  for (const BoundaryEdge& edge : d.boundary.edges(BoundaryType::slip)) {
    const std::array<int, 3> nodes = edge_nodes(d.mesh, edge);
    for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
      const double here = value_on_edge(d.mesh, edge, q, phi, 1)[0];
      for (int i = 0; i < 3; ++i) {
        const Vector2 push = q.weight * q.phi[i] * (here - phi[nodes[i]]) * q.normal;
        for (const int c : {0, 1}) f[Unknown::u(c).start(d) + nodes[i]] -= push[c];
      }
    }
  }
}

}  // namespace

void balance_gradient_force(const Discretisation& d, double t, const State& z, Vector& f) {
  const Problem& problem = d.problem;
  if (!d.mesh.is_curved() || !(problem.forcing || problem.is_buoyant())) return;
  const auto force = [&](int cell, const QuadraturePoint& q) {
    Vector3 sum = Vector3::Zero();
    if (problem.forcing) {
      const ElsasserValue given = problem.forcing(q.x, t);
      sum = (given[plus] + given[minus]) / 2;
    }
    if (problem.is_buoyant())
      sum += problem.heat->buoyancy(q.x) *
             q.phi.dot(local_values(d.space, cell, z[temperature_group]));
    return Vector2(sum.head<2>());
  };
  const Vector phi = potential_of(d, force, true);
  add_missing_pressure(d, phi, f);
  add_push_of_slip_walls(d, phi, f);
}

}  // namespace elsa
