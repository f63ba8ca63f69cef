// A constrained Delaunay triangulation that points can be added to.
#pragma once

#include <vector>

#include "fem/mesh/delaunay.hpp"

namespace elsa::internal {

constexpr int none = -1;

/// Triangle t has the sides 3t, 3t + 1 and 3t + 2, counter-clockwise.
struct Side {
  int origin = none;   ///< the vertex where it starts
  int twin = none;     ///< the same edge, as a side of the neighbour
  int segment = none;  ///< the segment of the outline that it lies on
};

inline int next(int side) { return side % 3 == 2 ? side - 2 : side + 1; }
inline int previous(int side) { return next(next(side)); }

class Triangulation {
 public:
  /// Triangulates what the segments enclose, which must be closed loops that do not touch.
  Triangulation(const std::vector<Vector2>& points, const std::vector<Edge>& segments);

  /// Adds a point that lies in the triangle, or on a side that is no segment. Returns its number.
  int insert(const Vector2& point, int triangle);

  /// Adds a point on a side that lies on the outline. Returns its number.
  int split_boundary(const Vector2& point, int side);

  /// Moves a vertex. Call make_delaunay when all have moved.
  void move(int vertex, const Vector2& to) { points_[vertex] = to; }
  void make_delaunay();

  /// The sides that start at the vertex.
  [[nodiscard]] std::vector<int> sides_from(int vertex) const;
  [[nodiscard]] bool contains(int triangle, const Vector2& point) const;
  [[nodiscard]] bool circumcircle_contains(int triangle, const Vector2& point) const;

  [[nodiscard]] int triangle_count() const { return static_cast<int>(sides_.size() / 3); }
  [[nodiscard]] int vertex_count() const { return static_cast<int>(points_.size()); }
  [[nodiscard]] const Side& side(int s) const { return sides_[s]; }
  [[nodiscard]] const Vector2& point(int vertex) const { return points_[vertex]; }
  [[nodiscard]] const Vector2& from(int s) const { return points_[sides_[s].origin]; }
  [[nodiscard]] const Vector2& to(int s) const { return from(next(s)); }
  [[nodiscard]] const Vector2& apex(int s) const { return from(previous(s)); }
  [[nodiscard]] Triangle corners(int triangle) const;

 private:
  int add_point(const Vector2& point);
  void set_triangle(int triangle, const std::array<Side, 3>& sides);
  void place(int vertex, int triangle);
  void flip(int s);
  void restore_delaunay(std::vector<int> suspects);
  [[nodiscard]] int locate(const Vector2& point, int start) const;

  [[nodiscard]] int find_side(int a, int b) const;
  [[nodiscard]] std::vector<Edge> edges_across(int a, int b) const;
  void recover_segment(const Edge& ends, int segment);
  void remove_outside(int outer_triangle);

  std::vector<Vector2> points_;
  std::vector<Side> sides_;
  std::vector<int> side_from_;  ///< for each vertex, one side that starts there
};

// These turn the first triangulation of an outline into a good mesh, in refinement.cpp.

/// Adds points until no triangle is too large or too thin. The segments are those that the
/// triangulation was made from.
void refine(Triangulation& triangulation, const std::vector<Edge>& segments,
            const MeshQuality& quality);

/// Moves each interior vertex to the mean of its neighbours, unless that makes an angle too small.
void smooth(Triangulation& triangulation, const MeshQuality& quality);

/// quality.size at a point, checked.
double size_at(const MeshQuality& quality, const Vector2& point);

/// Throws if the mesh has, or is sure to get, too many triangles.
void check_triangle_count(double count, const MeshQuality& quality);

}  // namespace elsa::internal
