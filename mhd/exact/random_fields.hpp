// Random initial data with a given spectrum, on a doubly periodic rectangle.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

struct RandomWaves {
  int seed = 1;
  std::array<double, 2> energies{};  ///< of u and b, as means over the area
  double correlation = 0;
  std::vector<double> shells = {};  ///< the share of each shell in the energy. Shell 0 is the mean
};

/// The last shell whose waves have two cells each, where the mesh is coarsest.
int last_resolved_shell(const Problem& problem);

/// z⁺ and z⁻, projected. Each wave's phase depends on the seed and its wavenumber alone, so any
/// mesh that resolves the waves gets the same field.
State random_fields(const RandomWaves& data, const Discretisation& d);

}  // namespace elsa
