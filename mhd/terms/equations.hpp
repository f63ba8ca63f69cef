// Equation (1) of notes/method.md as a list of terms, its load, and the linear system in all the
// unknowns at once, which Newton's method and the modes solve.
#pragma once

#include "mhd/discretisation.hpp"
#include "mhd/terms.hpp"
#include "timestep/step.hpp"
#include "timestep/system.hpp"

namespace elsa {

/// Those of (1), with those that the problem adds. They refer to `d`.
const Terms& all_terms(const Discretisation& d);

/// α M, which has no rows for the pressures.
Pieces mass_pieces(const Discretisation& d, double alpha);

/// (∇·, ∇v) for every field, with the pressures that keep u and b free of divergence.
Pieces stokes_pieces(const Discretisation& d);

/// L at time t, which differs from that of all_terms if B₀ changes.
Pieces linear_terms_at(const Discretisation& d, double t);

/// Makes `load` the (f±, v) of a step's equation, followed by that of any T, and `size` the L² norm
/// of the forcing. A steady load is kept. `past` may be null.
void update_load(const Discretisation& d, const Implicit& equation, const History* past,
                 State& load, double& size);

/// That of a steady state, with the data of time t.
inline State load_at(const Discretisation& d, double t) {
  State load;
  double size = 0;
  update_load(d, {.t = t, .t_end = t, .alpha = HUGE_VAL, .base = {}}, nullptr, load, size);
  return load;
}

/// One sum for all the pieces that have the same place and the same pattern. It refers to their
/// matrices. A LinearSystem's work and memory grow with the number of its blocks.
std::vector<LinearSystem::Sum> block_sums(const Discretisation& d, const Pieces& pieces);

Constraints coupled_constraints(const Discretisation& d);
Turns coupled_turns(const Discretisation& d);

}  // namespace elsa
