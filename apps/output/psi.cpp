#include "apps/output/psi.hpp"

#include "fem/edge.hpp"
#include "fem/norms.hpp"

namespace elsa {
namespace {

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

std::optional<Vector> PsiFinder::find(const Vector& b) {
  if (b.head(2 * d_.space.size()).isZero(0)) return Vector::Zero(d_.space.size());
  if (has_source_in_hole(d_, b)) return std::nullopt;
  if (!solver_) solver_.emplace(d_);
  const Vector psi = solver_->flux_function(b);

  std::vector<int> wall;
  wall.reserve(d_.mesh.boundary.size());
  for (const BoundaryEdge& edge : d_.mesh.boundary) wall.push_back(edge.ends[0]);
  const Vector on_wall = psi(wall);
  const bool is_confined =
      d_.problem.periodic.empty() &&
      on_wall.maxCoeff() - on_wall.minCoeff() < 0.01 * (psi.maxCoeff() - psi.minCoeff());
  return psi.array() - (is_confined ? on_wall.mean() : mean(d_.mesh, d_.space, psi));
}

}  // namespace elsa
