// Curved triangles. An edge is the parabola through its ends and its middle, and a triangle is the
// image of a straight one under a P2 map. So a wall is followed to the order of the elements.
#pragma once

#include <cstdint>

#include "fem/element.hpp"

namespace elsa {

enum class Folds : std::uint8_t { refuse, straighten };

/// Bends each edge through the point given for it. If that folds a triangle over, it throws
/// std::invalid_argument, or leaves that triangle straight.
void curve_edges(Mesh& mesh, const std::vector<Vector2>& middles, Folds folds = Folds::refuse);

/// The middle of each edge.
std::vector<Vector2> edge_middles(const Mesh& mesh);

/// Points from one end of an edge to the other, close enough to draw it.
std::vector<Vector2> trace_edge(const Mesh& mesh, int edge);

/// A box around one triangle, and one around the mesh.
Rectangle extent(const Mesh& mesh, int cell);
Rectangle extent(const Mesh& mesh);

/// A point of a quadrature rule. The weights add up to 1.
struct RulePoint {
  Vector3 lambda;
  double weight = 0;
};

/// Dunavant's rule, exact for degree 6. On a curved triangle the form (3) has that degree, and
/// only an exact rule conserves energy.
const std::array<RulePoint, 12>& twelve_point_rule();

}  // namespace elsa
