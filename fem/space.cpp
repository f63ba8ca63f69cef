#include "fem/space.hpp"

#include "fem/mesh/curved.hpp"

namespace elsa {

Space quadratic_space(const Mesh& mesh) {
  Space space{6, {}, mesh.vertices};
  for (const Vector2& middle : edge_middles(mesh)) space.nodes.push_back(middle);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int vertex : mesh.triangles[cell]) space.unknowns.push_back(vertex);
    for (const int edge : mesh.triangle_edges[cell]) {
      space.unknowns.push_back(mesh.vertex_count() + edge);
    }
  }
  return space;
}

Space linear_space(const Mesh& mesh) {
  Space space{3, {}, mesh.vertices};
  for (const Triangle& triangle : mesh.triangles) {
    for (const int vertex : triangle) space.unknowns.push_back(vertex);
  }
  return space;
}

Space discontinuous_linear_space(const Mesh& mesh) {
  Space space{3, {}, {}};
  for (const Triangle& triangle : mesh.triangles) {
    for (const int vertex : triangle) {
      space.unknowns.push_back(space.size());
      space.nodes.push_back(mesh.vertices[vertex]);
    }
  }
  return space;
}

std::array<int, 3> edge_nodes(const Mesh& mesh, const BoundaryEdge& edge) {
  return {edge.ends[0], mesh.vertex_count() + edge.edge, edge.ends[1]};
}

Vector interpolate(const Space& space, const ScalarFunction& f) {
  Vector values(space.size());
  for (int i = 0; i < space.size(); ++i) values[i] = f(space.nodes[i]);
  return values;
}

Vector nodal_average(const Mesh& mesh, const Space& space, const CellFunction& f) {
  Vector sums = Vector::Zero(space.size());
  Vector counts = Vector::Zero(space.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Element element(mesh, cell);
    for (int i = 0; i < 6; ++i) {
      sums[space.unknown(cell, i)] += f(cell, element.at(node_coordinates()[i]));
      ++counts[space.unknown(cell, i)];
    }
  }
  return sums.cwiseQuotient(counts.cwiseMax(1));
}

}  // namespace elsa
