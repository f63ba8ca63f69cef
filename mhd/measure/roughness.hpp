// How well the mesh resolves a field. The gradient of a smooth one hardly jumps between cells.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

struct Roughness {
  double jumps = 0;     ///< of the gradient across the edges, weighted as an L² norm
  double gradient = 0;  ///< its own L² norm
  Vector2 worst = Vector2::Zero();
  double share = 0;  ///< the jumps over the gradient, or 0 for a field that is only rounding
};

/// Of u, b and any T. It leaves out the cells near a singular point of the boundary, which no mesh
/// resolves: a jump in the field's values there, a change of condition, or a corner that points
/// into the domain. `earlier` has gradients that each field is known to have had.
std::vector<Roughness> roughness(const Discretisation& d, const State& z, double rounding,
                                 const std::array<double, 3>& earlier = {});

}  // namespace elsa
