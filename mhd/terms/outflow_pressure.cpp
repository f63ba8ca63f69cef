// A pressure P outside an outflow: ν ∂u/∂n − p n = −P n, so f gains −∫ P n·v.
#include "fem/edge.hpp"
#include "mhd/boundary/walls.hpp"
#include "mhd/measure/norms.hpp"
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

double level_of_pressure(const Discretisation& d, const State& z) {
  const std::vector<BoundaryEdge> edges = d.boundary.edges(BoundaryType::outflow);
  const auto is_free = [&](const BoundaryEdge& edge) {
    const BoundaryCondition& condition = d.problem.condition(edge.part);
    return !condition.magnetic && !condition.is_of_format_1;
  };
  if (edges.empty() || !d.problem.has_magnetic_walls() || !std::ranges::all_of(edges, is_free))
    return 0;
  const Vector b = induced_field(z);
  Vector2 sums = Vector2::Zero();
  for (const BoundaryEdge& edge : edges) {
    for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
      const auto along = [&](const Vector& field) {
        return cross(q.normal, value_on_edge(d.mesh, edge, q, field, 2).head<2>());
      };
      sums += q.weight * Vector2(along(b) * (along(d.b0) + along(b) / 2), 1);
    }
  }
  return sums[0] / sums[1];
}

}  // namespace elsa
