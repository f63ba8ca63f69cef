#include "fem/mesh/delaunay.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "fem/mesh/triangulation.hpp"

namespace elsa {
namespace {

using internal::none;
using internal::Triangulation;

/// The outline, cut into edges of the wanted size.
struct Segments {
  std::vector<Vector2> points;
  std::vector<Edge> ends;
  std::vector<int> parts;

  /// A point, and the segment from it to the next.
  void add(const Vector2& point, int part) {
    const int v = static_cast<int>(points.size());
    points.push_back(point);
    ends.push_back({v, v + 1});
    parts.push_back(part);
  }
};

void add_loop(const std::vector<Corner>& loop, const MeshQuality& quality, Segments& segments) {
  const int first = static_cast<int>(segments.points.size());
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vector2& a = loop[i].point;
    const Vector2& b = loop[(i + 1) % loop.size()].point;
    const auto side = [&](double s) -> Vector2 { return a + s * (b - a); };
    for (const double s : divide_curve(side, quality)) segments.add(side(s), loop[i].part);
    internal::check_triangle_count(static_cast<double>(segments.points.size()), quality);
  }
  segments.ends.back()[1] = first;
}

void check_loop(const std::vector<Corner>& loop) {
  if (loop.size() < 3) throw std::invalid_argument("a loop of the outline needs three corners");
  for (const Corner& corner : loop) {
    if (!(corner.point.norm() < 1e50))
      throw std::invalid_argument("a corner of the outline is not finite, or lies beyond 1e50");
  }
}

/// Refuses a hopeless size before any work: a polygon holds at least area / size² triangles. The
/// size is asked for only inside the domain, at the triangles between the outline's own corners.
void check_size(const Outline& outline, const MeshQuality& quality) {
  Segments sides;
  for (const std::vector<Corner>& loop : outline.loops) {
    check_loop(loop);
    const int first = static_cast<int>(sides.points.size());
    for (const Corner& corner : loop) sides.add(corner.point, corner.part);
    sides.ends.back()[1] = first;
  }
  const Triangulation coarse(sides.points, sides.ends);
  const double size = internal::size_at(quality, sides.points[0]);
  double area = 0;
  for (int s = 0; s < 3 * coarse.triangle_count(); s += 3) {
    const Vector2 centre = (coarse.from(s) + coarse.to(s) + coarse.apex(s)) / 3;
    if (quality.size(centre) != size) return;  // a graded mesh: only meshing it will tell
    area += cross(coarse.to(s) - coarse.from(s), coarse.apex(s) - coarse.from(s)) / 2;
  }
  internal::check_triangle_count(area / (size * size), quality);
}

/// Numbers triangles and vertices from the bottom up, so that neighbours lie close in memory.
Mesh to_mesh(const Triangulation& triangulation, const Segments& segments, const Outline& outline) {
  std::vector<int> by_height(triangulation.triangle_count());
  std::iota(by_height.begin(), by_height.end(), 0);
  std::ranges::stable_sort(by_height, {}, [&](int t) { return triangulation.from(3 * t).y(); });

  std::vector<int> number(triangulation.vertex_count(), none);
  std::vector<Vector2> vertices;
  std::vector<Triangle> triangles;
  std::vector<EdgeLabel> labels;
  for (const int t : by_height) {
    Triangle corners = triangulation.corners(t);
    for (int& v : corners) {
      if (number[v] == none) {
        number[v] = static_cast<int>(vertices.size());
        vertices.push_back(triangulation.point(v));
      }
      v = number[v];
    }
    triangles.push_back(corners);
    for (int k = 0; k < 3; ++k) {
      const int segment = triangulation.side(3 * t + k).segment;
      if (segment == none) continue;
      labels.push_back({{corners[k], corners[(k + 1) % 3]}, segments.parts[segment]});
    }
  }
  return make_mesh(vertices, std::move(triangles), labels, outline.parts);
}

}  // namespace

std::vector<double> divide_curve(const std::function<Vector2(double)>& curve,
                                 const MeshQuality& quality, int fewest_pieces) {
  // pieces[i] is ∫ ds / size up to sample i. The cuts divide that integral evenly.
  constexpr int samples = 256;
  std::vector<double> pieces{0};
  for (int i = 0; i < samples; ++i) {
    const double length = (curve((i + 1.0) / samples) - curve(1.0 * i / samples)).norm();
    pieces.push_back(pieces.back() +
                     length / internal::size_at(quality, curve((i + 0.5) / samples)));
  }
  internal::check_triangle_count(pieces.back(), quality);
  const int count = std::max(fewest_pieces, static_cast<int>(std::ceil(pieces.back() - 1e-6)));

  std::vector<double> cuts{0};
  for (int k = 1, i = 0; k < count && pieces.back() > 0; ++k) {
    const double wanted = pieces.back() * k / count;
    while (pieces[i + 1] < wanted) ++i;
    cuts.push_back((i + (wanted - pieces[i]) / (pieces[i + 1] - pieces[i])) / samples);
  }
  return cuts;
}

Mesh delaunay_mesh(const Outline& outline, const MeshQuality& quality) {
  if (outline.loops.empty()) throw std::invalid_argument("the outline is empty");
  if (!(quality.smallest_angle <= 30)) {
    throw std::invalid_argument("the mesher cannot promise a smallest angle over 30 degrees");
  }
  check_size(outline, quality);
  Segments segments;
  for (const std::vector<Corner>& loop : outline.loops) add_loop(loop, quality, segments);

  Triangulation triangulation(segments.points, segments.ends);
  internal::refine(triangulation, segments.ends, quality);
  constexpr int smoothing_passes = 3;
  for (int pass = 0; pass < smoothing_passes; ++pass) internal::smooth(triangulation, quality);
  return to_mesh(triangulation, segments, outline);
}

Mesh delaunay_mesh(const Rectangle& rectangle, int n) {
  if (n < 1) throw std::invalid_argument("a side needs at least one edge");
  const Vector2& low = rectangle.low;
  const Vector2& high = rectangle.high;
  const std::vector<Corner> corners{
      {low, 0}, {{high.x(), low.y()}, 1}, {high, 2}, {{low.x(), high.y()}, 3}};
  const double size = (high - low).maxCoeff() / n;
  return delaunay_mesh(Outline{{corners}, rectangle_sides()},
                       MeshQuality{[size](const Vector2&) { return size; }});
}

}  // namespace elsa
