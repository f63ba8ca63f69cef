// The first triangulation of an outline: triangulate its points inside one huge triangle, flip
// edges until each segment is an edge (Sloan 1993), and remove what lies outside.
#include <deque>
#include <stdexcept>

#include "fem/mesh/predicates.hpp"
#include "fem/mesh/triangulation.hpp"

namespace elsa::internal {
namespace {

[[noreturn]] void refuse_crossing(const Vector2& where) {
  throw std::invalid_argument("the outline touches or crosses itself near " + to_string(where));
}

bool on_opposite_sides(const Vector2& a, const Vector2& b, const Vector2& p, const Vector2& q) {
  return orientation(a, b, p) * orientation(a, b, q) < 0;
}

}  // namespace

Triangulation::Triangulation(const std::vector<Vector2>& points,
                             const std::vector<Edge>& segments) {
  for (const Vector2& point : points) add_point(point);
  const Rectangle box = bounding_box(points);
  const double far = 10 * (box.high - box.low).norm();
  const int outer = add_point(box.low + Vector2(-far, -far));
  add_point(box.low + Vector2(far, -far));
  add_point(box.low + Vector2(0, far));
  set_triangle(0, {Side{outer}, Side{outer + 1}, Side{outer + 2}});

  for (int v = 0; v < outer; ++v) {
    const int triangle = locate(points[v], triangle_count() - 1);
    for (const int corner : corners(triangle)) {
      if (points_[corner] == points[v]) refuse_crossing(points[v]);
    }
    place(v, triangle);
  }
  for (int s = 0; s < std::ssize(segments); ++s) recover_segment(segments[s], s);
  remove_outside(side_from_[outer] / 3);
  points_.resize(points.size());
  side_from_.resize(points.size());
  make_delaunay();
}

int Triangulation::find_side(int a, int b) const {
  for (const int s : sides_from(a)) {
    if (sides_[next(s)].origin == b) return s;
  }
  return none;
}

/// The edges that the straight line from a to b crosses, if it is not an edge itself.
std::vector<Edge> Triangulation::edges_across(int a, int b) const {
  const auto turn = [&](const Vector2& p) { return orientation(points_[a], points_[b], p); };
  int s = none;  // always runs from the right of the line to its left
  for (const int spoke : sides_from(a)) {
    if (turn(to(spoke)) < 0 && turn(apex(spoke)) > 0) s = next(spoke);
  }
  if (s == none) refuse_crossing(points_[a]);

  std::vector<Edge> edges;
  while (true) {
    if (sides_[s].segment != none) refuse_crossing(from(s));
    edges.push_back({sides_[s].origin, sides_[next(s)].origin});
    const int twin = sides_[s].twin;
    if (sides_[previous(twin)].origin == b) return edges;
    if (turn(apex(twin)) == 0) refuse_crossing(apex(twin));
    s = turn(apex(twin)) > 0 ? next(twin) : previous(twin);
  }
}

void Triangulation::recover_segment(const Edge& ends, int segment) {
  const auto [a, b] = ends;
  std::deque<Edge> across;
  if (find_side(a, b) == none) {
    for (const Edge& edge : edges_across(a, b)) across.push_back(edge);
  }
  for (; !across.empty(); across.pop_front()) {
    const Edge edge = across.front();
    const int s = find_side(edge[0], edge[1]);
    const int p = sides_[previous(s)].origin;
    const int q = sides_[previous(sides_[s].twin)].origin;
    if (!on_opposite_sides(points_[p], points_[q], from(s), to(s))) {
      across.push_back(edge);  // not convex yet; other flips will make it so
      continue;
    }
    flip(s);
    if (on_opposite_sides(points_[a], points_[b], points_[p], points_[q])) across.push_back({p, q});
  }
  const int s = find_side(a, b);
  sides_[s].segment = sides_[sides_[s].twin].segment = segment;
}

/// Spreads from a triangle that is outside. Each segment crossed leads in, or out again.
void Triangulation::remove_outside(int outer_triangle) {
  std::vector<int> crossings(triangle_count(), none);
  crossings[outer_triangle] = 0;
  for (std::deque<int> queue{outer_triangle}; !queue.empty(); queue.pop_front()) {
    const int t = queue.front();
    for (int s = 3 * t; s < 3 * t + 3; ++s) {
      const int twin = sides_[s].twin;
      if (twin == none || crossings[twin / 3] != none) continue;
      crossings[twin / 3] = crossings[t] + (sides_[s].segment != none ? 1 : 0);
      queue.push_back(twin / 3);
    }
  }
  std::vector<int> new_side(sides_.size(), none);
  std::vector<Side> kept;
  for (int s = 0; s < std::ssize(sides_); ++s) {
    if (crossings[s / 3] % 2 == 0) continue;
    new_side[s] = side_from_[sides_[s].origin] = static_cast<int>(kept.size());
    kept.push_back(sides_[s]);
  }
  for (Side& side : kept) side.twin = new_side[side.twin];
  sides_ = std::move(kept);
}

}  // namespace elsa::internal
