// One edge of the boundary: its shape, and integrals along it.
//
//        0-----1-----2      A point is given by s, from 0 at the start to 1 at the end. The three
//        P2
//      s = 0   ½     1      nodes are those of edge_nodes, and the domain is on the left.
#pragma once

#include "fem/assembly.hpp"

namespace elsa {

Vector2 edge_position(const Mesh& mesh, const BoundaryEdge& edge, double s);

/// The outward normal times |dx/ds|, so that ∫ z·n is the integral of z times this over s.
Vector2 scaled_normal(const Mesh& mesh, const BoundaryEdge& edge, double s);

/// The outward unit normals at the three nodes.
std::array<Vector2, 3> nodal_normals(const Mesh& mesh, const BoundaryEdge& edge);

/// ∫ φᵢ n for the three nodes. The flux of a P2 field is the sum of these times its values.
std::array<Vector2, 3> flux_weights(const Mesh& mesh, const BoundaryEdge& edge);

/// All that an integrand may need at one point of an edge.
struct EdgePoint {
  Vector2 x;
  Vector2 normal;
  Vector3 phi;
  Vector3 dphi_ds;    ///< by arc length
  double weight = 0;  ///< includes the length
};

/// Gauss's 4-point rule, exact for polynomials of degree 7.
std::array<EdgePoint, 4> edge_quadrature(const Mesh& mesh, const BoundaryEdge& edge);

/// The matrix of a form on some edges. form(points) returns 3 × 3. The result has the pattern of
/// the cells, which must be that of P2 with itself, so `add` works on it.
template <class Form>
SparseMatrix assemble_edges(const Mesh& mesh, const Pattern& pattern,
                            const std::vector<BoundaryEdge>& edges, const Form& form) {
  SparseMatrix matrix = pattern.zero;
  for (const BoundaryEdge& edge : edges) {
    const Eigen::Matrix3d local = form(edge_quadrature(mesh, edge));
    const std::array<int, 3> nodes = edge_nodes(mesh, edge);
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) matrix.coeffRef(nodes[i], nodes[j]) += local(i, j);
    }
  }
  return matrix;
}

}  // namespace elsa
