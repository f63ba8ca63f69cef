// What crosses the boundary: by the data themselves, and by their values at the nodes.
#pragma once

#include "fem/space.hpp"
#include "mhd/problem.hpp"

namespace elsa {

/// Of u or of b, through one edge.
struct EdgeFlux {
  double net = 0;    ///< ∫ z·n
  double gross = 0;  ///< ∫ |z·n|
  double size = 0;   ///< ∫ |z|
  double nodal = 0;  ///< ∫ z·n of the interpolant
};

/// Of the values that the edge's part is given, for u and for b. It finds jumps inside the edge.
std::array<EdgeFlux, 2> flux_of_data(const Problem& problem, const BoundaryEdge& edge, double t);

}  // namespace elsa
