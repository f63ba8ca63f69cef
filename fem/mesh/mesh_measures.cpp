// Areas, angles and normals of a mesh.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "fem/io/text.hpp"
#include "fem/mesh/mesh.hpp"

namespace elsa {

double area(const Mesh& mesh) {
  double sum = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    sum += cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a]) / 2;
  }
  if (!mesh.is_curved()) return sum;
  for (const BoundaryEdge& edge : mesh.boundary) {  // a parabola fills ⅔ of its parallelogram
    sum += 2.0 / 3 * mesh.bulges[edge.edge].dot(scaled_normal(mesh, edge));
  }
  return sum;
}

Rectangle bounding_box(const std::vector<Vector2>& points) {
  Rectangle box{points.at(0), points.at(0)};
  for (const Vector2& point : points) {
    box.low = box.low.cwiseMin(point);
    box.high = box.high.cwiseMax(point);
  }
  return box;
}

Vector2 side_lengths(const Mesh& mesh) {
  const Rectangle box = bounding_box(mesh.vertices);
  return box.high - box.low;
}

bool is_connected(const Mesh& mesh) {
  // Each triangle puts its three edges into one group. A connected mesh ends with one group.
  std::vector<int> leader(mesh.edges.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int e) {
    while (leader[e] != e) e = leader[e] = leader[leader[e]];
    return e;
  };
  int groups = mesh.edge_count();
  for (const std::array<int, 3>& edges : mesh.triangle_edges) {
    for (const int e : edges) {
      const int root = find(e);
      if (root == find(edges[0])) continue;
      leader[root] = find(edges[0]);
      --groups;
    }
  }
  return groups == 1;
}

double smallest_angle(const Vector2& a, const Vector2& b, const Vector2& c) {
  // Each angle has the tangent cross / dot, and all three have the same cross product.
  const double largest_dot = std::max({(b - a).dot(c - a), (a - b).dot(c - b), (a - c).dot(b - c)});
  return std::atan2(cross(b - a, c - a), largest_dot) * 180 / std::numbers::pi;
}

double smallest_angle(const Mesh& mesh) {
  double angle = 60;
  for (const auto& [a, b, c] : mesh.triangles) {
    angle = std::min(angle, smallest_angle(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]));
  }
  return angle;
}

Vector2 circumcentre(const Vector2& a, const Vector2& b, const Vector2& c) {
  const Vector2 p = b - a;
  const Vector2 q = c - a;
  const Vector2 turned = p.squaredNorm() * q - q.squaredNorm() * p;
  return a + Vector2(turned.y(), -turned.x()) / (2 * cross(p, q));
}

Vector2 edge_position(const Mesh& mesh, const BoundaryEdge& edge, double s) {
  const Vector2& start = mesh.vertices[edge.ends[0]];
  Vector2 x = start + s * (mesh.vertices[edge.ends[1]] - start);
  if (mesh.is_curved()) x += 4 * s * (1 - s) * mesh.bulges[edge.edge];
  return x;
}

Vector2 scaled_normal(const Mesh& mesh, const BoundaryEdge& edge, double s) {
  Vector2 along = mesh.vertices[edge.ends[1]] - mesh.vertices[edge.ends[0]];
  if (mesh.is_curved()) along += (4 - 8 * s) * mesh.bulges[edge.edge];
  return {along.y(), -along.x()};
}

double nearest_on_edge(const Mesh& mesh, const BoundaryEdge& edge, const Vector2& x) {
  double s = 0.5;
  for (int k = 0; k < (mesh.is_curved() ? 4 : 1); ++k) {  // Gauss and Newton's method
    const Vector2 normal = scaled_normal(mesh, edge, s);
    s = std::clamp(s + cross(normal, x - edge_position(mesh, edge, s)) / normal.squaredNorm(), 0.0,
                   1.0);
  }
  return s;
}

std::string to_string(const Vector2& point) {
  return message('(', point.x(), ", ", point.y(), ')');
}

}  // namespace elsa
