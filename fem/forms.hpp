// The element matrices that every flow problem needs. z is the trial function, v and q are tests.
#pragma once

#include "fem/space.hpp"

namespace elsa {

using MixedElementMatrix = Eigen::Matrix<double, 3, 6>;  ///< rows P1, columns P2

/// (z, v)
ElementMatrix mass(const Element& element);

/// (∇z, ∇v)
ElementMatrix stiffness(const Element& element);

/// −(∂z/∂x, q) for direction 0, and −(∂z/∂y, q) for direction 1. Together they are −(div z, q), and
/// their transposes are −(p, div v).
MixedElementMatrix divergence(const Element& element, int direction);

/// (f, v)
Vector6 load(const Element& element, const ScalarFunction& f);

}  // namespace elsa
