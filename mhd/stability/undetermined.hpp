// What the steady equations leave open, and only the start of a flow decides: a motion that nothing
// resists, a field without current, a mean that no wall fixes. Each makes their Jacobian singular.
#pragma once

#include <string>

#include "mhd/boundary/harmonic.hpp"
#include "mhd/terms.hpp"

namespace elsa {

/// The quantity is (shape, x).
struct Undetermined {
  std::string name;
  int field = 0;         ///< u, b or T
  Vector shape;          ///< laid out as x is
  bool is_exact = true;  ///< false if the mesh only comes near to the true shape
};

std::vector<Undetermined> undetermined_quantities(const Discretisation& d);

}  // namespace elsa
