// How far a sum of terms is from zero, against the size of those terms.
#pragma once

#include "mhd/stability/resolvent.hpp"

namespace elsa {

/// The rows of field u, b or T, in a vector that is laid out as x is.
Vector rows_of_field(const Discretisation& d, int field, const Vector& x);

/// In each free row, Σ |piece · x| with a floor for rounding. Pressures and buoyancy count only
/// toward the floor, since they can cancel each other at any size.
Vector size_of_terms(const Discretisation& d, const Resolvent& resolvent, const Pieces& pieces,
                     const Vector& x);

}  // namespace elsa
