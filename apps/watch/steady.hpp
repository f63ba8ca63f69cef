// How near a run is to standing still.
#pragma once

#include "timestep/system.hpp"

namespace elsa {

/// |dz/dt| / |z| over the last step.
double rate_of_change(const History& history, const System& system);

}  // namespace elsa
