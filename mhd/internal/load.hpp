// The load (f±, v) of the forcing and of the added terms.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa::internal {

/// Makes `load` that of time t, and `size` the L² norm of the forcing. A steady load is kept.
void update_load(const Discretisation& d, double t, State& load, double& size);

}  // namespace elsa::internal
