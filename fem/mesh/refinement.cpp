// Ruppert's algorithm (1995): a bad triangle is destroyed by a new point at its circumcentre. If
// that point comes too near the outline, the outline is split instead.
#include <algorithm>
#include <cmath>
#include <deque>
#include <stdexcept>

#include "fem/mesh/predicates.hpp"
#include "fem/mesh/triangulation.hpp"

namespace elsa::internal {
namespace {

// A triangle is too large if its circumradius is over this times the size. The edges then have the
// size as their mean length. Being over 1/√2, it also leaves boundary edges of that size whole.
constexpr double largest_radius = 0.735;

class Refiner {
 public:
  Refiner(Triangulation& mesh, const std::vector<Edge>& segments, const MeshQuality& quality)
      : mesh_(mesh),
        segments_(segments),
        quality_(quality),
        outline_vertices_(mesh.vertex_count()),
        segment_of_(mesh.vertex_count(), none) {}

  void run() {
    for (int t = 0; t < mesh_.triangle_count(); ++t) enqueue(t);
    for (; !queue_.empty(); queue_.pop_front()) {
      const auto [triangle, corners] = queue_.front();
      const bool still_there = mesh_.corners(triangle) == corners;
      if (still_there && is_bad(triangle)) destroy(triangle);
      check_triangle_count(mesh_.triangle_count(), quality_);
    }
  }

 private:
  void enqueue(int triangle) { queue_.emplace_back(triangle, mesh_.corners(triangle)); }

  [[nodiscard]] bool is_bad(int triangle) const {
    const int s = 3 * triangle;
    const Vector2& a = mesh_.from(s);
    const Vector2& b = mesh_.to(s);
    const Vector2& c = mesh_.apex(s);
    const double radius = (circumcentre(a, b, c) - a).norm();
    if (radius > largest_radius * size_at(quality_, (a + b + c) / 3)) return true;
    if (smallest_angle(a, b, c) >= quality_.smallest_angle) return false;
    return !spans_sharp_corner(
        std::min({s, s + 1, s + 2}, [&](int p, int q) { return length(p) < length(q); }));
  }

  [[nodiscard]] double length(int s) const { return (mesh_.to(s) - mesh_.from(s)).norm(); }

  /// Whether a side joins the two legs of a corner under 60°, at one distance from its tip. The
  /// outline itself makes such a triangle thin, and splitting it would never end.
  [[nodiscard]] bool spans_sharp_corner(int s) const {
    const int first = segment_of_[mesh_.side(s).origin];
    const int second = segment_of_[mesh_.side(next(s)).origin];
    if (first == none || second == none || first == second) return false;
    return std::ranges::any_of(segments_[first], [&](int tip) {
      if (tip != segments_[second][0] && tip != segments_[second][1]) return false;
      const double p = (mesh_.from(s) - mesh_.point(tip)).norm();
      const double q = (mesh_.to(s) - mesh_.point(tip)).norm();
      return std::abs(p - q) < 1e-3 * p && length(s) < p;
    });
  }

  /// The triangles that a new point would replace: those that have it in their circumcircle.
  [[nodiscard]] std::vector<int> cavity(const Vector2& point, int start) const {
    std::vector<int> found{start};
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (int s = 3 * found[i]; s < 3 * found[i] + 3; ++s) {
        const int twin = mesh_.side(s).twin;
        if (twin == none || std::ranges::count(found, twin / 3) > 0) continue;
        if (mesh_.circumcircle_contains(twin / 3, point)) found.push_back(twin / 3);
      }
    }
    return found;
  }

  void destroy(int triangle) {
    const int first = 3 * triangle;
    const Vector2 centre = circumcentre(mesh_.from(first), mesh_.to(first), mesh_.apex(first));
    const std::vector<int> around = cavity(centre, triangle);
    const auto home =
        std::ranges::find_if(around, [&](int t) { return mesh_.contains(t, centre); });
    const bool outside = home == around.end();

    for (const int t : around) {
      for (int s = 3 * t; s < 3 * t + 3; ++s) {
        if (mesh_.side(s).twin != none) continue;
        const bool too_near = (mesh_.from(s) - centre).dot(mesh_.to(s) - centre) < 0;
        const bool beyond = orientation(mesh_.from(s), mesh_.to(s), centre) < 0;
        if (outside ? !beyond : !too_near) continue;
        enqueue(triangle);
        const int segment = mesh_.side(s).segment;
        record(mesh_.split_boundary(split_point(s), s), segment);
        return;
      }
    }
    if (!outside) record(mesh_.insert(centre, *home), none);
  }

  /// The middle; but next to a corner, a power of two away from it. The two legs of a sharp corner
  /// are then split at equal distances, and stop provoking each other.
  [[nodiscard]] Vector2 split_point(int s) const {
    const bool starts_at_corner = mesh_.side(s).origin < outline_vertices_;
    const bool ends_at_corner = mesh_.side(next(s)).origin < outline_vertices_;
    double share = 0.5;
    if (starts_at_corner != ends_at_corner) {
      share = std::exp2(std::round(std::log2(length(s) / 2))) / length(s);
      if (ends_at_corner) share = 1 - share;
    }
    Vector2 point = mesh_.from(s) + share * (mesh_.to(s) - mesh_.from(s));
    if (length(s) < 1e-12 * point.norm() || orientation(mesh_.from(s), point, mesh_.apex(s)) <= 0 ||
        orientation(point, mesh_.to(s), mesh_.apex(s)) <= 0) {
      throw std::invalid_argument("the outline has a detail too fine to mesh near " +
                                  to_string(point));
    }
    return point;
  }

  void record(int vertex, int segment) {
    segment_of_.push_back(segment);
    for (const int s : mesh_.sides_from(vertex)) enqueue(s / 3);
  }

  Triangulation& mesh_;
  const std::vector<Edge>& segments_;
  const MeshQuality& quality_;
  int outline_vertices_;
  std::vector<int> segment_of_;  ///< for each vertex, the segment that it has split
  std::deque<std::pair<int, Triangle>> queue_;
};

double smallest_angle_around(const Triangulation& mesh, const std::vector<int>& fan,
                             const Vector2& centre) {
  double angle = 60;
  for (const int s : fan) angle = std::min(angle, smallest_angle(centre, mesh.to(s), mesh.apex(s)));
  return angle;
}

}  // namespace

void refine(Triangulation& triangulation, const std::vector<Edge>& segments,
            const MeshQuality& quality) {
  Refiner(triangulation, segments, quality).run();
}

void smooth(Triangulation& triangulation, const MeshQuality& quality) {
  for (int v = 0; v < triangulation.vertex_count(); ++v) {
    const std::vector<int> fan = triangulation.sides_from(v);
    if (std::ranges::any_of(fan, [&](int s) { return triangulation.side(s).twin == none; }))
      continue;
    Vector2 mean = Vector2::Zero();
    for (const int s : fan) mean += triangulation.to(s) / static_cast<double>(fan.size());
    const double before = smallest_angle_around(triangulation, fan, triangulation.point(v));
    const double after = smallest_angle_around(triangulation, fan, mean);
    if (after >= std::min(before, quality.smallest_angle)) triangulation.move(v, mean);
  }
  triangulation.make_delaunay();
}

double size_at(const MeshQuality& quality, const Vector2& point) {
  const double size = quality.size(point);
  if (!(size > 0)) {
    throw std::invalid_argument("the mesh size is not a positive number at " + to_string(point));
  }
  return size;
}

void check_triangle_count(double count, const MeshQuality& quality) {
  if (count <= quality.most_triangles) return;
  throw std::invalid_argument("the mesh would have over " + std::to_string(quality.most_triangles) +
                              " triangles; choose a larger size");
}

}  // namespace elsa::internal
