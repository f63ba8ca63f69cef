// One edge of the boundary: its shape, and integrals along it.
//
//        0-----1-----2      A point is given by s, from 0 at the start to 1 at the end. The three
//      s = 0   ½     1      nodes are those of edge_nodes, and the domain is on the left.
#pragma once

#include "fem/assembly.hpp"

namespace elsa {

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

/// The matrix, between P2 and itself, of a form on some edges. form(edge) returns 3 × 3.
SparseMatrix assemble_edges(const Mesh& mesh, const std::vector<BoundaryEdge>& edges,
                            const std::function<Eigen::Matrix3d(const BoundaryEdge&)>& form);

/// The first `components` of a P2 field at a point of an edge, and zero for any other.
Vector3 value_on_edge(const Mesh& mesh, const BoundaryEdge& edge, const EdgePoint& q,
                      const Vector& field, int components);

}  // namespace elsa
