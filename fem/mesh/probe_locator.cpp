#include "fem/mesh/locate.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace elsa {
namespace {

/// Positive where the boundary is convex.
double turn(const Vector2& a, const Vector2& b) { return std::atan2(cross(a, b), a.dot(b)); }

/// The loops of the boundary, with only the vertices at which they turn.
std::vector<std::vector<Vector2>> boundary_corners(const Mesh& mesh) {
  std::map<int, int> next;
  for (const BoundaryEdge& edge : mesh.boundary) next[edge.ends[0]] = edge.ends[1];
  std::map<int, int> unvisited = next;
  std::vector<std::vector<Vector2>> loops;
  while (!unvisited.empty()) {
    std::vector<Vector2>& loop = loops.emplace_back();
    for (int v = unvisited.begin()->first; unvisited.erase(v) > 0; v = next[v]) {
      const Vector2& middle = mesh.vertices[next[v]];
      if (std::abs(turn(middle - mesh.vertices[v], mesh.vertices[next[next[v]]] - middle)) > 1e-8)
        loop.push_back(middle);
    }
  }
  return loops;
}

}  // namespace

ProbeLocator::ProbeLocator(const Mesh& mesh)
    : locator_(mesh), reach_(mesh.is_curved() ? 2e-3 : 1e-9) {
  if (mesh.is_curved()) return;
  for (const std::vector<Vector2>& corners : boundary_corners(mesh)) add_loop(corners);
}

/// An arc of length L that turns by θ bulges by Lθ/8. Twice that is allowed.
void ProbeLocator::add_loop(const std::vector<Vector2>& corners) {
  constexpr double sharpest = 0.8;  // a turn of over 45° is a true corner
  const std::size_t n = corners.size();
  const auto side = [&](std::size_t i) -> Vector2 { return corners[(i + 1) % n] - corners[i % n]; };
  for (std::size_t i = n; i < 2 * n; ++i) {
    Chord chord{corners[i % n], side(i)};
    for (const std::size_t joint : {i - 1, i}) {
      const double angle = turn(side(joint), side(joint + 1));
      const double length = std::min(side(joint).norm(), side(joint + 1).norm());
      if (angle < sharpest) chord.bulge = std::max(chord.bulge, length * angle / 4);
    }
    if (chord.bulge > 0) chords_.push_back(chord);
  }
}

std::optional<Location> ProbeLocator::find(const Vector2& point) const {
  if (std::optional<Location> inside = locator_.nearest(point, reach_)) return inside;
  std::optional<Vector2> nearest;
  for (const auto& [from, along, bulge] : chords_) {
    const Vector2 foot =
        from + std::clamp((point - from).dot(along) / along.squaredNorm(), 0.0, 1.0) * along;
    const double distance = (point - foot).norm();
    if (distance <= bulge && (!nearest || distance < (point - *nearest).norm())) nearest = foot;
  }
  return nearest ? locator_.find(*nearest, 1e-4) : std::nullopt;
}

}  // namespace elsa
