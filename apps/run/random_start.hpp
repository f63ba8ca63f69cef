// Random initial data with a given spectrum, on a doubly periodic rectangle.
#pragma once

#include "apps/case/case.hpp"

namespace elsa {

/// z⁺ and z⁻, projected. Each wave's phase depends on the seed and its wavenumber alone, so any
/// mesh that resolves the waves gets the same field. A warning says if this one does not.
State random_fields(const RandomData& data, const Discretisation& d);

}  // namespace elsa
