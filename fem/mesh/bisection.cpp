#include "fem/mesh/bisection.hpp"

#include <algorithm>
#include <utility>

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

/// The child whose corners are these of the cell's six nodes.
ChildCell child_on(const Mesh& mesh, int cell, const Triangle& nodes) {
  const auto point = [&](int i) {
    const int vertex =
        i < 3 ? mesh.triangles[cell][i] : mesh.vertex_count() + mesh.triangle_edges[cell][i - 3];
    return ChildCell::Point{vertex, node_coordinates()[i]};
  };
  return {cell, {point(nodes[0]), point(nodes[1]), point(nodes[2])}};
}

void add_children(const Mesh& mesh, int cell, const std::vector<bool>& is_cut,
                  std::vector<ChildCell>& children) {
  const auto is_halved = [&](int side) { return is_cut[mesh.triangle_edges[cell][side]]; };
  const int k = longest_side(mesh, cell);
  if (!is_halved(k)) {
    children.push_back(child_on(mesh, cell, {0, 1, 2}));
    return;
  }
  for (const int side : {(k + 1) % 3, (k + 2) % 3}) {  // each half has one of the shorter sides
    const int end = (side + 1) % 3;
    children.push_back(child_on(mesh, cell, {3 + k, side, is_halved(side) ? 3 + side : end}));
    if (is_halved(side)) children.push_back(child_on(mesh, cell, {3 + k, 3 + side, end}));
  }
}

/// A wall follows the circle through the three points of its edge, so that an arc stays an arc
/// however often it is cut.
Placement keeping_arcs(const Mesh& mesh) {
  std::vector<bool> is_wall(mesh.edge_count(), false);
  for (const BoundaryEdge& edge : mesh.boundary) is_wall[edge.edge] = true;
  return [&mesh, is_wall](const Element& whole, const Vector3& lambda) {
    const auto node = [&](int i) { return whole.position(node_coordinates()[i]); };
    Vector2 x = whole.position(lambda);
    for (int side = 0; side < 3; ++side) {
      if (lambda[(side + 2) % 3] > 0 || !is_wall[mesh.triangle_edges[whole.cell()][side]]) continue;
      const Vector2 a = node(side);
      const Vector2 b = node((side + 1) % 3);
      if (std::abs(cross(b - a, node(3 + side) - a)) < 1e-4 * (b - a).squaredNorm()) continue;
      const Vector2 centre = circumcentre(a, node(3 + side), b);
      x = centre + (a - centre).norm() * (x - centre).normalized();
    }
    return x;
  };
}

Subdivision cut_at_middles(const Mesh& mesh, const std::vector<ChildCell>& children,
                           const std::vector<Vector2>& middles, Folds folds,
                           const Placement& place) {
  std::vector<Vector2> vertices = mesh.vertices;  // make_mesh drops the middles that are not used
  vertices.insert(vertices.end(), middles.begin(), middles.end());
  std::vector<EdgeLabel> labels = boundary_labels(mesh);
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int end : edge.ends)
      labels.push_back({{end, mesh.vertex_count() + edge.edge}, edge.part});
  }
  return subdivide(mesh, children, vertices, labels, folds, place);
}

}  // namespace

double side_length(const Mesh& mesh, int cell, int k) {
  const auto [a, b] = mesh.edges[mesh.triangle_edges[cell][k]];
  return (mesh.vertices[a] - mesh.vertices[b]).norm();
}

double diameter(const Mesh& mesh, int cell) {
  return side_length(mesh, cell, longest_side(mesh, cell));
}

Subdivision subdivide(const Mesh& coarse, const std::vector<ChildCell>& children,
                      const std::vector<Vector2>& vertices, const std::vector<EdgeLabel>& labels,
                      Folds folds, const Placement& place) {
  Subdivision fine;
  std::vector<Triangle> triangles;
  for (const auto& [cell, corners] : children) {
    fine.parents.push_back(cell);
    triangles.push_back({corners[0].vertex, corners[1].vertex, corners[2].vertex});
  }
  fine.mesh = make_mesh(vertices, std::move(triangles), labels, coarse.parts);
  if (!coarse.is_curved()) return fine;
  std::vector<Vector2> middles(fine.mesh.edges.size());
  for (int child = 0; child < fine.mesh.cell_count(); ++child) {
    const auto& [cell, corners] = children[child];
    for (int k = 0; k < 3; ++k)
      middles[fine.mesh.triangle_edges[child][k]] =
          place(Element(coarse, cell), (corners[k].lambda + corners[(k + 1) % 3].lambda) / 2);
  }
  curve_edges(fine.mesh, middles, folds);
  return fine;
}

Subdivision bisect(const Mesh& mesh, const std::vector<int>& cells,
                   const std::vector<Vector2>& middles, const PeriodicMatch& periodic) {
  const std::vector<bool> is_cut = edges_to_cut(mesh, cells, periodic);
  std::vector<ChildCell> children;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) add_children(mesh, cell, is_cut, children);
  return cut_at_middles(mesh, children, middles, Folds::straighten, keeping_arcs(mesh));
}

Mesh refine_uniformly(const Mesh& mesh) {
  std::vector<ChildCell> children;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Triangle& nodes : quarters) children.push_back(child_on(mesh, cell, nodes));
  }
  return cut_at_middles(mesh, children, edge_middles(mesh), Folds::refuse, &Element::position).mesh;
}

}  // namespace elsa
