#include "fem/delaunay.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "fem/internal/refinement.hpp"
#include "fem/internal/triangulation.hpp"

namespace elsa {
namespace {

using internal::none;
using internal::Triangulation;

/// The outline, cut into edges of the wanted size.
struct Segments {
  std::vector<Vector2> points;
  std::vector<Edge> ends;
  std::vector<int> parts;
};

void add_loop(const std::vector<Corner>& loop, const MeshQuality& quality, Segments& segments) {
  if (loop.size() < 3) throw std::invalid_argument("a loop of the outline needs three corners");
  const int first = static_cast<int>(segments.points.size());
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vector2& a = loop[i].point;
    const Vector2& b = loop[(i + 1) % loop.size()].point;
    if (!(a.norm() < 1e50 && b.norm() < 1e50)) {
      throw std::invalid_argument("a corner of the outline is not finite, or lies beyond 1e50");
    }
    const auto side = [&](double s) -> Vector2 { return a + s * (b - a); };
    for (const double s : divide_curve(side, quality)) {
      const int v = static_cast<int>(segments.points.size());
      segments.points.push_back(side(s));
      segments.ends.push_back({v, v + 1});
      segments.parts.push_back(loop[i].part);
    }
    internal::check_triangle_count(static_cast<double>(segments.points.size()), quality);
  }
  segments.ends.back()[1] = first;
}

/// Refuses a hopeless size before any work: a polygon holds at least area / size² triangles.
void check_size(const Outline& outline, const MeshQuality& quality) {
  std::vector<Corner> corners;
  double largest_area = 0;
  double all_areas = 0;
  for (const std::vector<Corner>& loop : outline.loops) {
    double area = 0;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      area += cross(loop[i].point, loop[(i + 1) % loop.size()].point) / 2;
      corners.push_back(loop[i]);
    }
    largest_area = std::max(largest_area, std::abs(area));
    all_areas += std::abs(area);
  }
  double size = 0;
  Vector2 centre = Vector2::Zero();
  for (const Corner& corner : corners) {
    if (!corner.point.allFinite()) return;  // add_loop says so
    size = std::max(size, internal::size_at(quality, corner.point));
    centre += corner.point / static_cast<double>(corners.size());
  }
  if (quality.size(centre) != size) return;  // a graded mesh: only meshing it will tell
  internal::check_triangle_count((2 * largest_area - all_areas) / (size * size), quality);
}

/// Numbers triangles and vertices from the bottom up, so that neighbours lie close in memory.
Mesh to_mesh(const Triangulation& triangulation, const Segments& segments, const Outline& outline) {
  std::vector<std::pair<double, int>> by_height;
  by_height.reserve(triangulation.triangle_count());
  for (int t = 0; t < triangulation.triangle_count(); ++t) {
    by_height.emplace_back(triangulation.from(3 * t).y(), t);
  }
  std::ranges::sort(by_height);

  std::vector<int> number(triangulation.vertex_count(), none);
  std::vector<Vector2> vertices;
  std::vector<Triangle> triangles;
  std::vector<EdgeLabel> labels;
  for (const auto& [height, t] : by_height) {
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
