// Meshes made by a fixed rule: a grid of cells, or a subdivision of another mesh.
#include <cmath>
#include <stdexcept>

#include "fem/mesh/mesh.hpp"

namespace elsa {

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
