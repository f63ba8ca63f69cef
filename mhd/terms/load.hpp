// The load (f±, v) of the forcing and of the added terms, and after it that of any T.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

/// Makes `load` that of time t, and `size` the L² norm of the forcing. A steady load is kept.
void update_load(const Discretisation& d, double t, State& load, double& size);

inline State load_at(const Discretisation& d, double t) {
  State load;
  double size = 0;
  update_load(d, t, load, size);
  return load;
}

}  // namespace elsa
