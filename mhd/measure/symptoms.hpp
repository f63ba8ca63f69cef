// The signs that a result cannot be trusted: a mesh that does not resolve it, steps that let it
// ring, and a wall that gives b one condition too many.
#pragma once

#include <optional>

#include "mhd/solution.hpp"

namespace elsa {

constexpr double too_rough = 0.15;  ///< a share. notes/trust.md has what it means on known flows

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

/// Of a mode, whose largest value is 1, with the number of that field. One that is only a trace of
/// the mode may be nothing but error, and does not count.
std::pair<Roughness, int> roughest_field(const Solution& mode);

/// How far the middle one of the history's three levels lies from the line through the others, in
/// u, b and any T. Empty if there are fewer.
State bend_of(const History& history);

/// The amplitude of the part of a field that alternates, over the field's size; 0 if that is not
/// noticeable. `bends` are those before the last step and after it.
double swing(const Solution& now, const std::array<State, 2>& bends, int field);

/// The same for a midpoint step that ends a run too short to see it swing.
double likely_swing(const Solution& now, const Level& before, int field);

/// With r for the multiplier of div b = 0, ‖r‖ over ‖νₘ j‖, if it is large enough to matter.
std::optional<double> excess_of_multiplier(const Solution& solution, double rounding);

}  // namespace elsa
