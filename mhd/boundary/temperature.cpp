#include "mhd/boundary/temperature.hpp"

#include "mhd/boundary/walls.hpp"

namespace elsa {

std::vector<BoundaryEdge> heated_edges(const Problem& problem, const PeriodicMatch& periodic) {
  return edges_where(problem, periodic, [](const BoundaryCondition& condition) {
    return condition.temperature != nullptr;
  });
}

Constraints temperature_constraints(const Discretisation& d) {
  Constraints constraints(d.space.size());
  for (const BoundaryEdge& edge : heated_edges(d.problem, d.boundary.periodic())) {
    for (const int node : edge_nodes(d.mesh, edge)) constraints.fix(node);
  }
  for (const auto& [a, b] : d.boundary.periodic().node_pairs) constraints.tie(b, a);
  return constraints;
}

Vector wall_temperatures(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                         double t) {
  Vector sums = Vector::Zero(space.size());
  Vector counts = Vector::Zero(space.size());
  for (const BoundaryEdge& edge : heated_edges(problem, periodic)) {
    for (const int node : edge_nodes(problem.mesh, edge)) {
      sums[node] += problem.condition(edge.part).temperature(space.nodes[node], t);
      ++counts[node];
    }
  }
  return sums.cwiseQuotient(counts.cwiseMax(1));
}

Vector fit_temperature(const Discretisation& d, const Vector& temperature, double t) {
  const Constraints constraints = temperature_constraints(d);
  const Vector given = wall_temperatures(d.problem, d.space, d.boundary.periodic(), t);
  Vector fitted(d.space.size());
  for (int node = 0; node < d.space.size(); ++node)
    fitted[node] =
        (constraints.is_fixed(node) ? given : temperature)[constraints.resolve(node).root];
  return fitted;
}

}  // namespace elsa
