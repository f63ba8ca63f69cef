// Equation (1) of notes/method.md as a list of terms.
#pragma once

#include "mhd/terms.hpp"

namespace elsa {

/// Those of (1), with those that the problem adds. They refer to `d`.
const Terms& all_terms(const Discretisation& d);

/// α M, which has no rows for the pressures.
Pieces mass_pieces(const Discretisation& d, double alpha);

}  // namespace elsa
