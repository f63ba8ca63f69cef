// How much u, b and T swing from step to step, as the midpoint rule lets a stiff mode do.
#pragma once

#include "mhd/solution.hpp"

namespace elsa {

/// How far the middle one of the history's three levels lies from the line through the others, in
/// u, b and any T. Empty if there are fewer.
State bend_of(const History& history);

/// The amplitude of the part of a field that alternates, over the field's size; 0 if that is not
/// noticeable. `bends` are those before the last step and after it.
double swing(const Solution& now, const std::array<State, 2>& bends, int field);

/// The same for a midpoint step that ends a run too short to see it swing.
double likely_swing(const Solution& now, const Level& before, int field);

}  // namespace elsa
