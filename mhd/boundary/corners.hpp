// At a corner of a conducting or insulating wall, and where the two kinds meet, b is singular.
// Round a small hole it is nearly so. notes/walls.md explains what goes wrong there, and the two
// cures.
#pragma once

#include "mhd/boundary/walls.hpp"

namespace elsa {

struct SharpPlace {
  Vector2 x;
  double range = 0;           ///< R, from which on the weight is 1
  double radius = 0;          ///< of the wall's curvature, and 0 at a corner
  double exponent = 0;        ///< at a corner, the flux function goes as the distance to this power
  bool is_mixed = false;      ///< two kinds of wall meet there
  double spacing = HUGE_VAL;  ///< from a singular corner to the next
  bool is_wire = false;       ///< a conducting hole whose net current the flow decides

  /// The size that a cell may have at this distance.
  [[nodiscard]] double cell_size(double distance) const;
};

/// R is half the width of a channel, or half the radius of a disc. The weight lets false modes
/// decay at about 40 νₘ/R², which must be far faster than the slow true ones.
double range_of(const Mesh& mesh);

std::vector<SharpPlace> sharp_places(const Problem& problem, const PeriodicMatch& periodic);

/// Throws std::invalid_argument for those that the cures do not reach.
void check_sharp_places(const Problem& problem);

/// The first corner at which b is unbounded, if there is one.
std::optional<SharpPlace> singular_corner(const Problem& problem);

/// The middle of each edge. On a polygon that stands for a curve, it lies on that curve.
std::vector<Vector2> middles_on_curves(const Problem& problem, const PeriodicMatch& periodic);

/// The problem's mesh, with cells that shrink in proportion to their distance from those places.
/// `fineness` divides all their sizes.
Mesh graded_mesh(Problem problem, double fineness = 1);

/// min(1, r/R) at each vertex, with r for the distance from the nearest place, plus its radius. Its
/// square weights div b. Empty if it would be 1 everywhere.
Vector divergence_weights(const Problem& problem, const PeriodicMatch& periodic);

/// Lets the multiplier of div b = 0, whose unknowns begin at `first`, be one number close around
/// the strongest singularities.
void relax_divergence(const Problem& problem, const PeriodicMatch& periodic, const Space& pressures,
                      int first, Constraints& constraints);

}  // namespace elsa
