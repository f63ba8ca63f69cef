// A temperature, or a dye. Problem::Heat gives its equation, and mhd/terms/heat.cpp its terms.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

/// Where T stands in a State, after z⁺ and z⁻. As a `field` it follows u and b.
constexpr int temperature_group = 2;

/// Those of the walls that have a temperature.
std::vector<BoundaryEdge> heated_edges(const Problem& problem, const PeriodicMatch& periodic);

/// T is given on the walls that have a temperature, and repeats across periodic sides.
Constraints temperature_constraints(const Discretisation& d);

/// T at the nodes of those walls, and zero elsewhere. Where two meet, it is their mean.
Vector wall_temperatures(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                         double t);

/// T, changed at the nodes where it does not meet its constraints.
Vector fit_temperature(const Discretisation& d, const Vector& temperature, double t);

}  // namespace elsa
