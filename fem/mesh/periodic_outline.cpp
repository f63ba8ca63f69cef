// Delaunay meshes whose opposite sides match.
#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>

#include "fem/mesh/delaunay.hpp"
#include "fem/mesh/periodic.hpp"

namespace elsa {
namespace {

/// The lowest and the highest side in one direction.
struct Sides {
  Rectangle box;
  int d;

  [[nodiscard]] double gap() const { return 1e-9 * (box.high - box.low).norm(); }

  /// The point opposite to one that lies on either side.
  [[nodiscard]] std::optional<Vector2> partner(Vector2 point) const {
    const bool is_low = std::abs(point[d] - box.low[d]) <= gap();
    if (!is_low && std::abs(point[d] - box.high[d]) > gap()) return std::nullopt;
    point[d] = is_low ? box.high[d] : box.low[d];
    return point;
  }
};

bool is_periodic(const Mesh& mesh, const std::vector<int>& directions) {
  try {
    match_periodic_sides(mesh, directions);
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

/// Each boundary vertex becomes a corner.
Outline outline_of(const Mesh& mesh) {
  std::map<int, BoundaryEdge> leaving;
  for (const BoundaryEdge& edge : mesh.boundary) leaving[edge.ends[0]] = edge;
  Outline outline{{}, mesh.parts};
  while (!leaving.empty()) {
    std::vector<Corner>& loop = outline.loops.emplace_back();
    for (int v = leaving.begin()->first; leaving.contains(v);) {
      const BoundaryEdge edge = leaving.extract(v).mapped();
      loop.push_back({mesh.vertices[v], edge.part});
      v = edge.ends[1];
    }
  }
  return outline;
}

/// Gives each side the corners of the other.
void share_corners(std::vector<Corner>& loop, const Sides& sides) {
  std::vector<Vector2> partners;
  for (const Corner& corner : loop) {
    if (const std::optional<Vector2> point = sides.partner(corner.point))
      partners.push_back(*point);
  }
  std::vector<Corner> shared;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vector2& a = loop[i].point;
    const Vector2 side = loop[(i + 1) % loop.size()].point - a;
    const Vector2 along = side.normalized();
    std::set<double> cuts;
    for (const Vector2& point : partners) {
      const double s = (point - a).dot(along);
      const bool is_between = s > sides.gap() && s < side.norm() - sides.gap();
      if (is_between && std::abs(cross(along, point - a)) <= sides.gap()) cuts.insert(s);
    }
    shared.push_back(loop[i]);
    for (const double s : cuts) shared.push_back({a + s * along, loop[i].part});
  }
  loop = shared;
}

}  // namespace

Mesh periodic_delaunay_mesh(const Outline& outline, const MeshQuality& quality,
                            const std::vector<int>& directions) {
  Mesh first = delaunay_mesh(outline, quality);
  if (is_periodic(first, directions)) return first;

  // With the same corners and sizes, two sides are cut alike. The refinement may then split an
  // edge on one side only, which the next round mends.
  const Rectangle box = bounding_box(first.vertices);
  MeshQuality alike = quality;
  alike.size = [&](const Vector2& x) {
    double size = quality.size(x);
    for (const int d : directions) {
      if (const auto partner = Sides{box, d}.partner(x))
        size = std::min(size, quality.size(*partner));
    }
    return size;
  };
  constexpr int most_rounds = 12;
  Outline next = outline;
  for (int round = 0; round < most_rounds; ++round) {
    for (std::vector<Corner>& loop : next.loops) {
      for (const int d : directions) share_corners(loop, {box, d});
    }
    Mesh mesh = delaunay_mesh(next, alike);
    if (is_periodic(mesh, directions)) return mesh;
    next = outline_of(mesh);
  }
  return first;
}

}  // namespace elsa
