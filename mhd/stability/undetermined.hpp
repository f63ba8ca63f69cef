// What the steady equations leave open, and only the start of a flow decides: a motion that nothing
// resists, a field without current, a mean that no wall fixes. Each makes their Jacobian singular.
#pragma once

#include <string>

#include "mhd/terms.hpp"

namespace elsa {

/// The quantity is (shape, x).
struct Undetermined {
  std::string name;
  int field = 0;  ///< u, b or T
  Vector shape;   ///< laid out as x is
};

std::vector<Undetermined> undetermined_quantities(const Discretisation& d);

/// The fields without current or divergence that b's walls allow, in the plane. They must all be
/// slip, conducting or insulating walls. Holes, periodic sides and separate insulators make them.
std::vector<Vector> harmonic_fields(const Discretisation& d);

/// The same on every platform, between −1 and 1.
Vector fixed_noise(Eigen::Index size, unsigned seed);

}  // namespace elsa
