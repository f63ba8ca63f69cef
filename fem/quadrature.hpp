// An integral whose integrand may jump or be infinite, as a user's may. A triangle's rule is
// compared with that on its four quarters, and the triangle on which they differ most is quartered
// next.
#pragma once

#include "fem/space.hpp"

namespace elsa {

struct Integral {
  double value = 0;
  double gross = 0;  ///< of |f|
  double error = 0;
};

/// Until the error is under this share of the gross, or so many triangles have been quartered.
Integral integrate_adaptively(const Mesh& mesh, const CellFunction& f, double share, int most);

}  // namespace elsa
