// In a closed domain div z = 0 needs ∮ z·n = 0. The pinned pressure drops one continuity equation,
// so any net flux in the boundary values would silently become a point source there.
#pragma once

#include "fem/space.hpp"
#include "mhd/problem.hpp"
#include "timestep/state.hpp"

namespace elsa {

/// Removes the net flux of u (field 0) or b that interpolation has put into the nodal values g on
/// these edges. Throws std::invalid_argument if the data themselves have one.
void balance_flux(const Problem& problem, const Space& space,
                  const std::vector<BoundaryEdge>& edges, int field, double t, State& g);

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
