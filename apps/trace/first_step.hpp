// The estimate (11) needs three levels, so it cannot judge the steps that make them. A trial run
// can.
#pragma once

#include "mhd/simulation.hpp"
#include "timestep/adaptive.hpp"

namespace elsa {

/// The longest step, up to τ, for which `count` equal steps from the history's last level end with
/// an estimate under the tolerance. It is never shorter than min_step. The history does not change.
double step_by_trial(Simulation& simulation, const History& history, const AdaptiveOptions& options,
                     double tau, int count);

}  // namespace elsa
