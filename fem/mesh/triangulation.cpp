// Lawson's algorithm: put a point into its triangle, then flip edges until every circumcircle is
// empty again.
#include "fem/mesh/triangulation.hpp"

#include <numeric>

#include "fem/mesh/predicates.hpp"

namespace elsa::internal {

Triangle Triangulation::corners(int triangle) const {
  const int s = 3 * triangle;
  return {sides_[s].origin, sides_[s + 1].origin, sides_[s + 2].origin};
}

bool Triangulation::contains(int triangle, const Vector2& point) const {
  for (int s = 3 * triangle; s < 3 * triangle + 3; ++s) {
    if (orientation(from(s), to(s), point) < 0) return false;
  }
  return true;
}

bool Triangulation::circumcircle_contains(int triangle, const Vector2& point) const {
  const int s = 3 * triangle;
  return in_circle(from(s), to(s), apex(s), point) > 0;
}

std::vector<int> Triangulation::sides_from(int vertex) const {
  const int first = side_from_[vertex];
  std::vector<int> fan{first};
  int s = sides_[previous(first)].twin;
  for (; s != none && s != first; s = sides_[previous(s)].twin) fan.push_back(s);
  if (s == first) return fan;
  // The boundary stopped the turn, so the rest of the fan lies the other way round.
  for (s = sides_[first].twin; s != none; s = sides_[next(s)].twin) fan.push_back(next(s));
  return fan;
}

int Triangulation::add_point(const Vector2& point) {
  points_.push_back(point);
  side_from_.push_back(none);
  return vertex_count() - 1;
}

/// Writes a triangle, new or old, and tells its neighbours and its corners.
void Triangulation::set_triangle(int triangle, const std::array<Side, 3>& sides) {
  if (triangle == triangle_count()) sides_.resize(sides_.size() + 3);
  for (int k = 0; k < 3; ++k) {
    const int s = 3 * triangle + k;
    sides_[s] = sides[k];
    side_from_[sides[k].origin] = s;
    if (sides[k].twin != none) sides_[sides[k].twin].twin = s;
  }
}

/// Triangles abc and bad become cad and dbc. Their sides 0 and 1 are the four outer ones.
void Triangulation::flip(int s) {
  const int t = sides_[s].twin;
  const Side bc = sides_[next(s)];
  const Side ca = sides_[previous(s)];
  const Side ad = sides_[next(t)];
  const Side db = sides_[previous(t)];
  set_triangle(s / 3, {ca, ad, Side{db.origin}});
  set_triangle(t / 3, {db, bc, Side{ca.origin, s / 3 * 3 + 2}});
}

void Triangulation::restore_delaunay(std::vector<int> suspects) {
  while (!suspects.empty()) {
    const int s = suspects.back();
    suspects.pop_back();
    const int twin = sides_[s].twin;
    if (twin == none || sides_[s].segment != none) continue;
    // A point put exactly on an edge leaves a flat triangle. It lies inside the neighbour's circle,
    // so this same test removes that triangle.
    if (!circumcircle_contains(twin / 3, apex(s))) continue;
    flip(s);
    for (const int first : {s / 3 * 3, twin / 3 * 3}) {
      suspects.insert(suspects.end(), {first, first + 1});
    }
  }
}

void Triangulation::make_delaunay() {
  std::vector<int> all(sides_.size());
  std::iota(all.begin(), all.end(), 0);
  restore_delaunay(std::move(all));
}

/// Triangle abc becomes abp, bcp and cap.
void Triangulation::place(int vertex, int triangle) {
  const int first = 3 * triangle;
  const int second = 3 * triangle_count();
  const int third = second + 3;
  const Side ab = sides_[first];
  const Side bc = sides_[first + 1];
  const Side ca = sides_[first + 2];
  set_triangle(first / 3, {ab, Side{bc.origin}, Side{vertex}});
  set_triangle(second / 3, {bc, Side{ca.origin}, Side{vertex, first + 1}});
  set_triangle(third / 3, {ca, Side{ab.origin, first + 2}, Side{vertex, second + 1}});

  std::vector<int> suspects{first, second, third};
  for (int& s : suspects) {  // a flat triangle must go before any other flip meets it
    if (orientation(from(s), to(s), apex(s)) == 0) std::swap(s, suspects.back());
  }
  restore_delaunay(std::move(suspects));
}

int Triangulation::insert(const Vector2& point, int triangle) {
  const int vertex = add_point(point);
  place(vertex, triangle);
  return vertex;
}

/// Triangle abc, with p on ab, becomes cap and bcp.
int Triangulation::split_boundary(const Vector2& point, int side) {
  const int vertex = add_point(point);
  const int first = side / 3 * 3;
  const int second = 3 * triangle_count();
  const Side ab = sides_[side];
  const Side bc = sides_[next(side)];
  const Side ca = sides_[previous(side)];
  set_triangle(first / 3, {ca, ab, Side{vertex}});
  set_triangle(second / 3, {bc, Side{ca.origin, first + 2}, Side{vertex, none, ab.segment}});
  restore_delaunay({first, second});
  return vertex;
}

/// Steps across any side that has the point beyond it. In a Delaunay triangulation this ends.
int Triangulation::locate(const Vector2& point, int start) const {
  int s = 3 * start;
  for (int passed = 0; passed < 3; s = next(s)) {
    const bool beyond = orientation(from(s), to(s), point) < 0;
    if (beyond) s = sides_[s].twin;
    passed = beyond ? 1 : passed + 1;
  }
  return s / 3;
}

}  // namespace elsa::internal
