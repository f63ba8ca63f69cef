// Cutting cells into smaller ones. For local refinement, triangles are halved through their longest
// sides, which keeps their angles from shrinking (Rivara's bisection).
#pragma once

#include <functional>

#include "fem/mesh/curved.hpp"
#include "fem/mesh/periodic.hpp"

namespace elsa {

struct Subdivision {
  Mesh mesh;
  std::vector<int> parents;  ///< the cell that each was cut from
};

/// A triangle within a cell.
struct ChildCell {
  struct Point {
    int vertex = 0;  ///< of the finer mesh
    Vector3 lambda;  ///< in the cell
  };
  int cell = 0;
  std::array<Point, 3> corners;
};

/// Where a point of a curved cell lies in the finer mesh.
using Placement = std::function<Vector2(const Element& whole, const Vector3& lambda)>;

/// The mesh of these children. Those of a curved cell take its shape.
Subdivision subdivide(const Mesh& coarse, const std::vector<ChildCell>& children,
                      const std::vector<Vector2>& vertices, const std::vector<EdgeLabel>& labels,
                      Folds folds, const Placement& place = &Element::position);

/// Cuts these cells, and as many others as it takes to leave no vertex in the middle of an edge,
/// also across periodic sides. An edge that is cut gets its new vertex from `middles`.
Subdivision bisect(const Mesh& mesh, const std::vector<int>& cells,
                   const std::vector<Vector2>& middles, const PeriodicMatch& periodic);

/// The length of a cell's side k, and of its longest.
double side_length(const Mesh& mesh, int cell, int k);
double diameter(const Mesh& mesh, int cell);

}  // namespace elsa
