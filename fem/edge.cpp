#include "fem/edge.hpp"

#include <cmath>

namespace elsa {
namespace {

EdgePoint edge_point(const Mesh& mesh, const BoundaryEdge& edge, double s, double weight) {
  const Vector2 normal = scaled_normal(mesh, edge, s);
  const double speed = normal.norm();  // |dx/ds|
  const Vector3 phi((1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1));
  const Vector3 slopes(4 * s - 3, 4 - 8 * s, 4 * s - 1);
  return {edge_position(mesh, edge, s), normal / speed, phi, slopes / speed, weight * speed};
}

}  // namespace

std::array<Vector2, 3> nodal_normals(const Mesh& mesh, const BoundaryEdge& edge) {
  const auto at = [&](double s) -> Vector2 { return scaled_normal(mesh, edge, s).normalized(); };
  return {at(0), at(0.5), at(1)};
}

std::array<Vector2, 3> flux_weights(const Mesh& mesh, const BoundaryEdge& edge) {
  const auto at = [&](double s) { return scaled_normal(mesh, edge, s); };
  return {1.0 / 6 * at(0), 4.0 / 6 * at(0.5), 1.0 / 6 * at(1)};  // Simpson's rule
}

std::array<EdgePoint, 4> edge_quadrature(const Mesh& mesh, const BoundaryEdge& edge) {
  std::array<EdgePoint, 4> points;
  int k = 0;
  for (const double root : {-std::sqrt(30.0), std::sqrt(30.0)}) {
    const double from_middle = std::sqrt((15 - 2 * root) / 35) / 2;
    for (const double s : {0.5 - from_middle, 0.5 + from_middle}) {
      points[k++] = edge_point(mesh, edge, s, (18 + root) / 72);
    }
  }
  return points;
}

SparseMatrix assemble_edges(const Mesh& mesh, const std::vector<BoundaryEdge>& edges,
                            const std::function<Eigen::Matrix3d(const BoundaryEdge&)>& form) {
  std::vector<Eigen::Triplet<double>> entries;
  for (const BoundaryEdge& edge : edges) {
    const Eigen::Matrix3d local = form(edge);
    const std::array<int, 3> nodes = edge_nodes(mesh, edge);
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) entries.emplace_back(nodes[i], nodes[j], local(i, j));
    }
  }
  const int size = mesh.vertex_count() + mesh.edge_count();
  SparseMatrix matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Vector3 value_on_edge(const Mesh& mesh, const BoundaryEdge& edge, const EdgePoint& q,
                      const Vector& field, int components) {
  const std::array<int, 3> nodes = edge_nodes(mesh, edge);
  const int size = mesh.vertex_count() + mesh.edge_count();
  Vector3 value = Vector3::Zero();
  for (int c = 0; c < components; ++c) {
    for (int i = 0; i < 3; ++i) value[c] += q.phi[i] * field[c * size + nodes[i]];
  }
  return value;
}

}  // namespace elsa
