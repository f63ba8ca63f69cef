// The terms that the paper does not have. notes/walls.md gives their equations. Each function adds
// nothing to a problem that does not ask for it.
#pragma once

#include "mhd/terms.hpp"

namespace elsa {

void add_wall_terms(const Discretisation& d, Terms& terms);
void add_outflow_pressure(const Discretisation& d, Terms& terms);
void add_applied_field(const Discretisation& d, Terms& terms);
void add_drag(const Discretisation& d, Terms& terms);
void add_heat(const Discretisation& d, Terms& terms);

/// (weight · z, v)
SharedMatrix weighted_mass(const Discretisation& d, const ScalarFunction& weight);

/// factor · X(b, w) on the walls that fix one component of b. The wall terms have it with νₘ.
Pieces magnetic_turning(const Discretisation& d, double factor);

/// −ν X(u, v) on the slip walls, which is among the wall terms.
Pieces slip_stress(const Discretisation& d);

inline void add_losses(const Pieces& pieces, Terms& terms) {
  terms.linear.insert(terms.linear.end(), pieces.begin(), pieces.end());
  terms.losses.insert(terms.losses.end(), pieces.begin(), pieces.end());
}

}  // namespace elsa
