// Unstructured meshes of any polygon with holes. The same input gives the same mesh on every run.
#pragma once

#include <functional>
#include <vector>

#include "fem/mesh/mesh.hpp"

namespace elsa {

/// A corner of a polygon, and the part of the side that starts there.
struct Corner {
  Vector2 point;
  int part = 0;
};

/// Closed polygons, in any order and either direction. One that lies inside another is a hole.
struct Outline {
  std::vector<std::vector<Corner>> loops;
  std::vector<BoundaryPart> parts = {{"wall", 1}};
};

struct MeshQuality {
  std::function<double(const Vector2&)> size;  ///< the edge length wanted at a point
  double smallest_angle = 25;  ///< degrees, up to 30; missed only beside corners under 60°
  int most_triangles = 2'000'000;
};

/// A constrained Delaunay mesh. Throws std::invalid_argument if the outline crosses itself.
Mesh delaunay_mesh(const Outline& outline, const MeshQuality& quality);

/// A mesh of a rectangle with n edges on its longer sides. A square gets about 2.4 n² triangles.
Mesh delaunay_mesh(const Rectangle& rectangle, int n);

/// The mesh of delaunay_mesh, if that is periodic in these directions (0 for x, 1 for y). Otherwise
/// each side also gets the vertices of the other, as far as the outline allows.
Mesh periodic_delaunay_mesh(const Outline& outline, const MeshQuality& quality,
                            const std::vector<int>& directions);

/// Where to cut a curve, given for 0 ≤ s ≤ 1, into pieces of the wanted size: the s at which each
/// piece starts.
std::vector<double> divide_curve(const std::function<Vector2(double)>& curve,
                                 const MeshQuality& quality, int fewest_pieces = 1);

}  // namespace elsa
