// Walls that fix one component of a field: slip, conducting and insulating ones, of any shape.
#pragma once

#include <numbers>

#include "fem/constraints.hpp"
#include "fem/mesh/periodic.hpp"
#include "fem/space.hpp"
#include "mhd/problem.hpp"

namespace elsa {

/// A sharper turn is a corner. The polygon of an outline's arc turns by up to 30°.
constexpr double gentle_turn = 31 * std::numbers::pi / 180;

/// What a condition is for u (field 0) or for b, as Boundary::edges explains.
BoundaryType type_for(int field, const BoundaryCondition& condition);

/// Those that are not periodic, and whose condition passes the test.
std::vector<BoundaryEdge> edges_where(const Problem& problem, const PeriodicMatch& periodic,
                                      const std::function<bool(const BoundaryCondition&)>& test);

/// Forbids the normal component of u or b, or on an insulator the tangential one of b.
void constrain_walls(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                     int field, Constraints& constraints);

/// Throws std::invalid_argument, with the place and the cure, for what would come out wrong.
void check_walls(const Problem& problem, const PeriodicMatch& periodic);

/// Describes the first corner of a magnetic wall at which b converges slowly, if there is one.
std::optional<std::string> find_slow_corner(const Problem& problem, const PeriodicMatch& periodic);

}  // namespace elsa
