// A perfect conductor has no electric field in its own frame. So where its surface slides at the
// speed U along the tangent, E = U B·n on it, and the flux through it moves with it.
#pragma once

#include "mhd/boundary/walls.hpp"

namespace elsa {

/// Faraday's law on the wall, ∂(B·n)/∂t + ∂E/∂s = 0, between two times, which may be equal if B₀ is
/// steady. B₀ must obey it by itself, since b·n = 0. Throws std::invalid_argument if it does not.
void check_frozen_flux(const Problem& problem, const PeriodicMatch& periodic, double from,
                       double to);

/// ∮ E w·t over the sliding conductors, for each basis function w in the plane. For a field h
/// without current, this times h is the rate at which they shear flux into (b, h).
Vector sliding_load(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                    double t);

}  // namespace elsa
