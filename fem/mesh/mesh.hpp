// A triangle mesh with its edges and the named parts of its boundary.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "fem/algebra.hpp"

namespace elsa {

using Triangle = std::array<int, 3>;  ///< vertex numbers
using Edge = std::array<int, 2>;      ///< vertex numbers

/// A wall, an inlet, a hole. Mesh files know a part by its number, people by its name.
struct BoundaryPart {
  std::string name;
  int number = 0;
};

/// An edge with one triangle only. Going from ends[0] to ends[1], the domain is on the left.
struct BoundaryEdge {
  Edge ends{};
  int edge = 0;  ///< index in Mesh::edges
  int part = 0;  ///< index in Mesh::parts
};

struct Mesh {
  std::vector<Vector2> vertices;
  std::vector<Triangle> triangles;  ///< counter-clockwise
  std::vector<Edge> edges;
  std::vector<std::array<int, 3>> triangle_edges;  ///< edge k joins corners k and k + 1
  std::vector<BoundaryEdge> boundary;
  std::vector<BoundaryPart> parts;

  /// For each edge, from the middle of its chord to its own middle. Empty if all are straight.
  std::vector<Vector2> bulges = {};

  [[nodiscard]] bool is_curved() const { return !bulges.empty(); }
  [[nodiscard]] int vertex_count() const { return static_cast<int>(vertices.size()); }
  [[nodiscard]] int edge_count() const { return static_cast<int>(edges.size()); }
  [[nodiscard]] int cell_count() const { return static_cast<int>(triangles.size()); }
};

/// Says that the edge between two vertices belongs to a part.
struct EdgeLabel {
  Edge ends{};
  int part = 0;
};

/// Finds the edges and the boundary. Clockwise triangles are turned, and unused vertices, unused
/// parts and labels of interior edges are dropped. Boundary edges with no label form the part
/// "unlabelled". Throws std::invalid_argument if the triangles are not a mesh.
Mesh make_mesh(const std::vector<Vector2>& vertices, std::vector<Triangle> triangles,
               const std::vector<EdgeLabel>& labels = {},
               const std::vector<BoundaryPart>& parts = {});

struct Rectangle {
  Vector2 low = Vector2::Zero();
  Vector2 high = Vector2::Ones();
};

/// The parts of a rectangle: bottom, right, top and left, numbered 1 to 4.
std::vector<BoundaryPart> rectangle_sides();

/// nx × ny cells, each cut from lower left to upper right.
Mesh structured_mesh(const Rectangle& rectangle, int nx, int ny);

/// Which of a triangle's six nodes are the corners of each of its quarters.
constexpr std::array<Triangle, 4> quarters{{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}}};

/// Cuts each triangle into four at the middles of its edges.
Mesh refine_uniformly(const Mesh& mesh);

/// Cuts each triangle into three at its centroid. Throws std::invalid_argument for a curved mesh.
Mesh barycentric_split(const Mesh& mesh);

/// The labels that make_mesh needs to give another mesh on these vertices the same parts.
std::vector<EdgeLabel> boundary_labels(const Mesh& mesh);

double area(const Mesh& mesh);
Rectangle bounding_box(const std::vector<Vector2>& points);
Vector2 side_lengths(const Mesh& mesh);  ///< of the box around its vertices
bool is_connected(const Mesh& mesh);

/// In degrees.
double smallest_angle(const Vector2& a, const Vector2& b, const Vector2& c);
double smallest_angle(const Mesh& mesh);

Vector2 circumcentre(const Vector2& a, const Vector2& b, const Vector2& c);

/// The point of an edge at s, which is 0 at its start and 1 at its end.
Vector2 edge_position(const Mesh& mesh, const BoundaryEdge& edge, double s);

/// The outward normal times |dx/ds|, so that ∫ z·n is the integral of z times this over s. At the
/// middle it is the normal of the edge's chord, times its length.
Vector2 scaled_normal(const Mesh& mesh, const BoundaryEdge& edge, double s = 0.5);

/// The s of an edge's point that is nearest to x.
double nearest_on_edge(const Mesh& mesh, const BoundaryEdge& edge, const Vector2& x);

/// "(x, y)", for messages.
std::string to_string(const Vector2& point);

}  // namespace elsa
