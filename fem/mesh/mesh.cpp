// From a list of triangles to a Mesh: orientation, edges, boundary.
#include "fem/mesh/mesh.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace elsa {
namespace {

Edge sorted(const Edge& e) { return {std::min(e[0], e[1]), std::max(e[0], e[1])}; }

/// Copies the vertices that some triangle uses. Returns their new numbers, -1 for the others.
std::vector<int> keep_used_vertices(const std::vector<Vector2>& vertices, Mesh& mesh) {
  std::vector<int> number(vertices.size(), -1);
  for (const Triangle& triangle : mesh.triangles) {
    for (const int v : triangle) {
      if (v < 0 || v >= std::ssize(vertices)) {
        throw std::invalid_argument("a triangle refers to a vertex that does not exist");
      }
      number[v] = 0;
    }
  }
  for (int v = 0; v < std::ssize(vertices); ++v) {
    if (number[v] < 0) continue;
    if (!vertices[v].allFinite()) throw std::invalid_argument("a vertex is not finite");
    number[v] = mesh.vertex_count();
    mesh.vertices.push_back(vertices[v]);
  }
  for (Triangle& triangle : mesh.triangles) {
    for (int& v : triangle) v = number[v];
  }
  return number;
}

void orient_counter_clockwise(Mesh& mesh) {
  constexpr double flattest = 1e-12;  // height over length
  for (Triangle& triangle : mesh.triangles) {
    const Vector2& a = mesh.vertices[triangle[0]];
    const Vector2 ab = mesh.vertices[triangle[1]] - a;
    const Vector2 ac = mesh.vertices[triangle[2]] - a;
    if (!(std::abs(cross(ab, ac)) > flattest * (ab.squaredNorm() + ac.squaredNorm()))) {
      throw std::invalid_argument("a degenerate triangle, with no area, lies at " + to_string(a));
    }
    if (cross(ab, ac) < 0) std::swap(triangle[1], triangle[2]);
  }
}

/// Side k of a cell. Sorting brings the two sides of an interior edge together.
struct Side {
  Edge key;
  int cell;
  int k;
  auto operator<=>(const Side&) const = default;
};

Edge ends(const Mesh& mesh, int cell, int k) {
  return {mesh.triangles[cell][k], mesh.triangles[cell][(k + 1) % 3]};
}

void find_edges(Mesh& mesh) {
  std::vector<Side> sides;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int k = 0; k < 3; ++k) sides.push_back({sorted(ends(mesh, cell, k)), cell, k});
  }
  std::ranges::sort(sides);

  mesh.triangle_edges.resize(mesh.triangles.size());
  for (auto first = sides.begin(); first != sides.end();) {
    const auto last =
        std::find_if(first, sides.end(), [&](const Side& s) { return s.key != first->key; });
    const Edge direction = ends(mesh, first->cell, first->k);
    // Two neighbours run along their common edge in opposite directions.
    const auto count = last - first;
    if (count > 2 || (count == 2 && ends(mesh, first[1].cell, first[1].k) == direction)) {
      throw std::invalid_argument("triangles overlap at " + to_string(mesh.vertices[direction[0]]));
    }
    if (count == 1) mesh.boundary.push_back({direction, mesh.edge_count(), 0});
    for (; first != last; ++first) mesh.triangle_edges[first->cell][first->k] = mesh.edge_count();
    mesh.edges.push_back(sorted(direction));
  }
}

void label_boundary(const std::map<Edge, int>& part_of_edge, std::vector<BoundaryPart> parts,
                    Mesh& mesh) {
  const int unlabelled = static_cast<int>(parts.size());
  parts.push_back({"unlabelled", 0});
  std::map<int, int> used;  // index in parts -> index in mesh.parts
  for (BoundaryEdge& edge : mesh.boundary) {
    const auto label = part_of_edge.find(sorted(edge.ends));
    edge.part = label == part_of_edge.end() ? unlabelled : label->second;
    used[edge.part] = 0;
  }
  for (auto& [given, kept] : used) {
    kept = static_cast<int>(mesh.parts.size());
    mesh.parts.push_back(parts[given]);
  }
  for (BoundaryEdge& edge : mesh.boundary) edge.part = used[edge.part];
}

}  // namespace

Mesh make_mesh(const std::vector<Vector2>& vertices, std::vector<Triangle> triangles,
               const std::vector<EdgeLabel>& labels, const std::vector<BoundaryPart>& parts) {
  if (triangles.empty()) throw std::invalid_argument("the mesh has no triangles");
  Mesh mesh;
  mesh.triangles = std::move(triangles);
  const std::vector<int> number = keep_used_vertices(vertices, mesh);
  orient_counter_clockwise(mesh);
  find_edges(mesh);

  std::map<Edge, int> part_of_edge;  // of two labels on one edge, the first counts
  for (const EdgeLabel& label : labels) {
    const auto [a, b] = sorted(label.ends);
    if (a < 0 || b >= std::ssize(number) || label.part < 0 || label.part >= std::ssize(parts)) {
      throw std::invalid_argument("an edge refers to a vertex or a part that does not exist");
    }
    part_of_edge.emplace(sorted({number[a], number[b]}), label.part);
  }
  label_boundary(part_of_edge, parts, mesh);
  return mesh;
}

std::vector<EdgeLabel> boundary_labels(const Mesh& mesh) {
  std::vector<EdgeLabel> labels;
  labels.reserve(mesh.boundary.size());
  for (const BoundaryEdge& edge : mesh.boundary) labels.push_back({edge.ends, edge.part});
  return labels;
}

}  // namespace elsa
