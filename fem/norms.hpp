// Distances between a scalar finite element function and a given one, by the 7-point rule.
#pragma once

#include "fem/space.hpp"

namespace elsa {

using VectorFunction = std::function<Vector2(const Vector2&)>;

/// ‖field − f‖, for a P1 or a P2 field.
double l2_distance(const Mesh& mesh, const Space& space, const Vector& field,
                   const ScalarFunction& f);

/// ‖∇field − gradient‖, for a P2 field.
double h1_distance(const Mesh& mesh, const Space& space, const Vector& field,
                   const VectorFunction& gradient);

/// The value of a P1 or a P2 field at a point of a cell.
double value_at(const Space& space, const Vector& field, int cell, const QuadraturePoint& q);

/// The mean of a P1 or a P2 field over the mesh.
double mean(const Mesh& mesh, const Space& space, const Vector& field);

}  // namespace elsa
