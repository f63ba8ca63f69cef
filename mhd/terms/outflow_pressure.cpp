// A pressure P outside an outflow: ν ∂u/∂n − p n = −P n, so f gains −∫ P n·v.
#include "fem/edge.hpp"
#include "mhd/boundary/walls.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {

void add_outflow_pressure(const Discretisation& d, Terms& terms) {
  const std::vector<BoundaryEdge> edges =
      edges_where(d.problem, d.boundary.periodic(),
                  [](const BoundaryCondition& condition) { return condition.pressure != nullptr; });
  if (edges.empty()) return;
  terms.loads.emplace_back([&d, edges](double t, Vector& f) {
    for (const BoundaryEdge& edge : edges) {
      const std::array<int, 3> nodes = edge_nodes(d.mesh, edge);
      for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
        const Vector2 push = -d.problem.condition(edge.part).pressure(q.x, t) * q.weight * q.normal;
        for (int i = 0; i < 3; ++i) {
          for (const int c : {0, 1}) f[Unknown::u(c).start(d) + nodes[i]] += push[c] * q.phi[i];
        }
      }
    }
  });
}

}  // namespace elsa
