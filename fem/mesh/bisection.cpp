#include "fem/mesh/bisection.hpp"

#include <algorithm>
#include <utility>

#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

int longest_side(const Mesh& mesh, int cell) {
  return std::ranges::max({0, 1, 2}, {}, [&](int k) { return side_length(mesh, cell, k); });
}

/// A cell of which any side is cut has its longest side cut too.
std::vector<bool> edges_to_cut(const Mesh& mesh, const std::vector<int>& cells,
                               const PeriodicMatch& periodic) {
  std::vector<std::vector<int>> followers(mesh.edge_count());
  const auto longest = [&](int cell) {
    return mesh.triangle_edges[cell][longest_side(mesh, cell)];
  };
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int edge : mesh.triangle_edges[cell]) followers[edge].push_back(longest(cell));
  }
  for (const auto& [a, b] : periodic.node_pairs) {
    if (a < mesh.vertex_count()) continue;
    followers[a - mesh.vertex_count()].push_back(b - mesh.vertex_count());
    followers[b - mesh.vertex_count()].push_back(a - mesh.vertex_count());
  }
  std::vector<bool> is_cut(mesh.edge_count(), false);
  std::vector<int> waiting(cells.size());
  std::ranges::transform(cells, waiting.begin(), longest);
  while (!waiting.empty()) {
    const int edge = waiting.back();
    waiting.pop_back();
    if (is_cut[edge]) continue;
    is_cut[edge] = true;
    waiting.insert(waiting.end(), followers[edge].begin(), followers[edge].end());
  }
  return is_cut;
}

/// A triangle within a cell. Its corners are among the cell's six nodes.
struct Child {
  int cell = 0;
  Triangle nodes{};
};

void add_children(const Mesh& mesh, int cell, const std::vector<bool>& is_cut,
                  std::vector<Child>& children) {
  const auto is_halved = [&](int side) { return is_cut[mesh.triangle_edges[cell][side]]; };
  const int k = longest_side(mesh, cell);
  if (!is_halved(k)) {
    children.push_back({cell, {0, 1, 2}});
    return;
  }
  for (const int side : {(k + 1) % 3, (k + 2) % 3}) {  // each half has one of the shorter sides
    const int end = (side + 1) % 3;
    children.push_back({cell, {3 + k, side, is_halved(side) ? 3 + side : end}});
    if (is_halved(side)) children.push_back({cell, {3 + k, 3 + side, end}});
  }
}

/// The children of a curved triangle take its shape. But a wall follows the circle through the
/// three points of its edge, so that an arc stays an arc however often it is cut.
void curve_children(const Mesh& coarse, const std::vector<Child>& children, Mesh& fine) {
  std::vector<bool> is_wall(coarse.edge_count(), false);
  for (const BoundaryEdge& edge : coarse.boundary) is_wall[edge.edge] = true;
  std::vector<Vector2> middles(fine.edges.size());
  for (int child = 0; child < fine.cell_count(); ++child) {
    const auto& [cell, nodes] = children[child];
    const Element whole(coarse, cell);
    const auto node = [&](int i) { return whole.position(node_coordinates()[i]); };
    for (int k = 0; k < 3; ++k) {
      const Vector3 lambda =
          (node_coordinates()[nodes[k]] + node_coordinates()[nodes[(k + 1) % 3]]) / 2;
      Vector2& middle = middles[fine.triangle_edges[child][k]] = whole.position(lambda);
      for (int side = 0; side < 3; ++side) {
        if (lambda[(side + 2) % 3] > 0 || !is_wall[coarse.triangle_edges[cell][side]]) continue;
        const Vector2 a = node(side);
        const Vector2 b = node((side + 1) % 3);
        if (std::abs(cross(b - a, node(3 + side) - a)) < 1e-4 * (b - a).squaredNorm()) continue;
        const Vector2 centre = circumcentre(a, node(3 + side), b);
        middle = centre + (a - centre).norm() * (middle - centre).normalized();
      }
    }
  }
  curve_edges(fine, middles, Folds::straighten);
}

}  // namespace

double side_length(const Mesh& mesh, int cell, int k) {
  const auto [a, b] = mesh.edges[mesh.triangle_edges[cell][k]];
  return (mesh.vertices[a] - mesh.vertices[b]).norm();
}

double diameter(const Mesh& mesh, int cell) {
  return side_length(mesh, cell, longest_side(mesh, cell));
}

Subdivision bisect(const Mesh& mesh, const std::vector<int>& cells,
                   const std::vector<Vector2>& middles, const PeriodicMatch& periodic) {
  const std::vector<bool> is_cut = edges_to_cut(mesh, cells, periodic);
  std::vector<Child> children;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) add_children(mesh, cell, is_cut, children);

  std::vector<Vector2> vertices = mesh.vertices;  // make_mesh drops the middles that are not used
  vertices.insert(vertices.end(), middles.begin(), middles.end());
  std::vector<Triangle> triangles;
  std::vector<int> parents;
  for (const auto& [cell, nodes] : children) {
    parents.push_back(cell);
    std::ranges::transform(nodes, triangles.emplace_back().begin(), [&, cell = cell](int i) {
      return i < 3 ? mesh.triangles[cell][i]
                   : mesh.vertex_count() + mesh.triangle_edges[cell][i - 3];
    });
  }
  std::vector<EdgeLabel> labels = boundary_labels(mesh);
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int end : edge.ends)
      labels.push_back({{end, mesh.vertex_count() + edge.edge}, edge.part});
  }
  Mesh fine = make_mesh(vertices, std::move(triangles), labels, mesh.parts);
  if (mesh.is_curved()) curve_children(mesh, children, fine);
  return {std::move(fine), std::move(parents)};
}

}  // namespace elsa
