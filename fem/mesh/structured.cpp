// Meshes made by a fixed rule: a grid of cells, or a subdivision of another mesh.
#include <cmath>
#include <stdexcept>

#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

/// The quarters of a curved triangle take its shape.
void curve_quarters(const Mesh& coarse, Mesh& fine) {
  std::vector<Vector2> middles(fine.edges.size());
  for (int cell = 0; cell < fine.cell_count(); ++cell) {
    const Element whole(coarse, cell / 4);
    const auto corner = [&](int k) { return node_coordinates()[quarters[cell % 4][k % 3]]; };
    for (int k = 0; k < 3; ++k) {
      middles[fine.triangle_edges[cell][k]] = whole.position((corner(k) + corner(k + 1)) / 2);
    }
  }
  curve_edges(fine, middles);
}

}  // namespace

std::vector<BoundaryPart> rectangle_sides() {
  return {{"bottom", 1}, {"right", 2}, {"top", 3}, {"left", 4}};
}

Mesh structured_mesh(const Rectangle& rectangle, int nx, int ny) {
  if (nx < 1 || ny < 1) throw std::invalid_argument("a grid needs at least one cell each way");
  const auto vertex = [nx](int i, int j) { return j * (nx + 1) + i; };

  std::vector<Vector2> vertices;
  for (int j = 0; j <= ny; ++j) {
    for (int i = 0; i <= nx; ++i) {
      vertices.emplace_back(std::lerp(rectangle.low.x(), rectangle.high.x(), 1.0 * i / nx),
                            std::lerp(rectangle.low.y(), rectangle.high.y(), 1.0 * j / ny));
    }
  }
  std::vector<Triangle> triangles;
  for (int j = 0; j < ny; ++j) {
    for (int i = 0; i < nx; ++i) {
      triangles.push_back({vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1)});
      triangles.push_back({vertex(i, j), vertex(i + 1, j + 1), vertex(i, j + 1)});
    }
  }
  std::vector<EdgeLabel> labels;
  for (int i = 0; i < nx; ++i) {
    labels.push_back({{vertex(i, 0), vertex(i + 1, 0)}, 0});
    labels.push_back({{vertex(i, ny), vertex(i + 1, ny)}, 2});
  }
  for (int j = 0; j < ny; ++j) {
    labels.push_back({{vertex(nx, j), vertex(nx, j + 1)}, 1});
    labels.push_back({{vertex(0, j), vertex(0, j + 1)}, 3});
  }
  return make_mesh(vertices, std::move(triangles), labels, rectangle_sides());
}

Mesh refine_uniformly(const Mesh& mesh) {
  std::vector<Vector2> vertices = mesh.vertices;
  for (const Vector2& point : edge_middles(mesh)) vertices.push_back(point);
  const auto middle = [&](int edge) { return mesh.vertex_count() + edge; };

  std::vector<Triangle> triangles;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto [a, b, c] = mesh.triangles[cell];
    const auto [ab, bc, ca] = mesh.triangle_edges[cell];
    const std::array nodes{a, b, c, middle(ab), middle(bc), middle(ca)};
    for (const auto& [i, j, k] : quarters) triangles.push_back({nodes[i], nodes[j], nodes[k]});
  }
  std::vector<EdgeLabel> labels;
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int end : edge.ends) labels.push_back({{end, middle(edge.edge)}, edge.part});
  }
  Mesh fine = make_mesh(vertices, std::move(triangles), labels, mesh.parts);
  if (mesh.is_curved()) curve_quarters(mesh, fine);
  return fine;
}

Mesh barycentric_split(const Mesh& mesh) {
  if (mesh.is_curved()) {
    throw std::invalid_argument(
        "scott-vogelius does not go with curved triangles, on which its divergence would not "
        "vanish. Choose taylor-hood");
  }
  std::vector<Vector2> vertices = mesh.vertices;
  std::vector<Triangle> triangles;
  for (const auto& [a, b, c] : mesh.triangles) {
    const int centroid = static_cast<int>(vertices.size());
    vertices.emplace_back((mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]) / 3);
    triangles.insert(triangles.end(), {{a, b, centroid}, {b, c, centroid}, {c, a, centroid}});
  }
  return make_mesh(vertices, std::move(triangles), boundary_labels(mesh), mesh.parts);
}

}  // namespace elsa
