#include "fem/mesh/locate.hpp"

#include <algorithm>
#include <cmath>

#include "fem/mesh/bisection.hpp"
#include "fem/mesh/curved.hpp"

namespace elsa {

Locator::Locator(const Mesh& mesh)
    : mesh_(mesh),
      box_(bounding_box(mesh.vertices)),
      squares_(1 + static_cast<int>(std::sqrt(mesh.cell_count() / 2.0))),
      cells_(static_cast<std::size_t>(squares_) * squares_) {
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Rectangle box = extent(mesh, cell);
    const Vector2 pad = 0.25 * (box.high - box.low);  // for the margin
    for (int j = square(box.low - pad, 1); j <= square(box.high + pad, 1); ++j) {
      for (int i = square(box.low - pad, 0); i <= square(box.high + pad, 0); ++i) {
        cells_[j * squares_ + i].push_back(cell);
      }
    }
  }
}

int Locator::square(const Vector2& point, int direction) const {
  const double share = (point - box_.low)[direction] / (box_.high - box_.low)[direction];
  return static_cast<int>(std::clamp(share * squares_, 0.0, squares_ - 1.0));
}

std::optional<Location> Locator::find(const Vector2& point, double margin) const {
  if (!point.allFinite()) return std::nullopt;
  int best = -1;
  double depth = -margin;  // the smallest barycentric coordinate
  for (const int cell : cells_[square(point, 1) * squares_ + square(point, 0)]) {
    const double smallest = Element(mesh_, cell).barycentric(point).minCoeff();
    if (!(smallest >= depth)) continue;
    best = cell;
    depth = smallest;
    if (depth >= 0) break;
  }
  if (best < 0) return std::nullopt;
  const Element element(mesh_, best);
  return Location{best, element.at(element.barycentric(point))};
}

std::optional<Location> Locator::nearest(const Vector2& point, double reach) const {
  std::optional<Location> best = find(point);
  if (best || !point.allFinite()) return best;
  double least = HUGE_VAL;
  for (const int cell : cells_[square(point, 1) * squares_ + square(point, 0)]) {
    const Triangle& corners = mesh_.triangles[cell];
    for (int k = 0; k < 3; ++k) {
      const BoundaryEdge side{{corners[k], corners[(k + 1) % 3]}, mesh_.triangle_edges[cell][k]};
      const double s = nearest_on_edge(mesh_, side, point);
      const double distance = (edge_position(mesh_, side, s) - point).norm();
      if (distance >= least || distance > reach * diameter(mesh_, cell)) continue;
      least = distance;
      best = {cell,
              Element(mesh_, cell).at((1 - s) * Vector3::Unit(k) + s * Vector3::Unit((k + 1) % 3))};
    }
  }
  return best;
}

}  // namespace elsa
