// A finite element space is a numbering: which unknown each basis function of each cell belongs to.
#pragma once

#include <functional>
#include <vector>

#include "fem/element.hpp"

namespace elsa {

using ScalarFunction = std::function<double(const Vector2&)>;

/// A function that may jump from cell to cell.
using CellFunction = std::function<double(int cell, const QuadraturePoint& q)>;

struct Space {
  int per_cell = 0;            ///< 6 for P2, 3 for P1
  std::vector<int> unknowns;   ///< cell after cell
  std::vector<Vector2> nodes;  ///< where each unknown sits

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] int unknown(int cell, int i) const { return unknowns[cell * per_cell + i]; }
};

/// Continuous P2. The vertices come first, then the middles of the edges.
Space quadratic_space(const Mesh& mesh);

/// Continuous P1, numbered as the vertices are.
Space linear_space(const Mesh& mesh);

/// P1 with three unknowns of its own in each cell.
Space discontinuous_linear_space(const Mesh& mesh);

/// The P2 nodes of a boundary edge: start, middle, end.
std::array<int, 3> edge_nodes(const Mesh& mesh, const BoundaryEdge& edge);

/// The function of the space that equals f at the nodes.
Vector interpolate(const Space& space, const ScalarFunction& f);

/// The P2 function that has, at each node, the mean of f over the cells that meet there.
Vector nodal_average(const Mesh& mesh, const Space& space, const CellFunction& f);

/// A field's coefficients on one cell: Count is 6 for P2 and 3 for P1. A field with several
/// components holds them one after another.
template <int Count = 6>
Eigen::Matrix<double, Count, 1> local_values(const Space& space, int cell, const Vector& field,
                                             int component = 0) {
  Eigen::Matrix<double, Count, 1> values;
  const int offset = component * space.size();
  for (int i = 0; i < Count; ++i) values[i] = field[offset + space.unknown(cell, i)];
  return values;
}

/// The first two components of a field at a node.
inline Vector2 at_node(const Space& space, const Vector& field, int node) {
  return {field[node], field[space.size() + node]};
}

/// The first two components of a P2 field on one cell.
inline LocalVectorField local_vector_field(const Space& space, int cell, const Vector& field) {
  LocalVectorField local;
  local.nodal << local_values(space, cell, field, 0), local_values(space, cell, field, 1);
  return local;
}

}  // namespace elsa
