// Walls that fix one component of a field: slip, conducting and insulating ones, of any shape.
#pragma once

#include <numbers>

#include "fem/constraints.hpp"
#include "fem/mesh/periodic.hpp"
#include "fem/space.hpp"
#include "mhd/problem.hpp"

namespace elsa::internal {

/// A sharper turn is a corner. The polygon of an outline's arc turns by up to 30°.
constexpr double gentle_turn = 31 * std::numbers::pi / 180;

/// Whether the problem needs what is here. Straight slip walls along a uniform B₀ need no term in
/// the equations, and have slip.hpp.
bool has_general_walls(const Problem& problem);

/// What a condition is for u (field 0) or for b, as Boundary::edges_of explains.
BoundaryType type_for(int field, const BoundaryCondition& condition);

/// Those that are not periodic, and whose condition passes the test.
std::vector<BoundaryEdge> edges_where(const Problem& problem, const PeriodicMatch& periodic,
                                      const std::function<bool(const BoundaryCondition&)>& test);

/// The field has no component along this unit vector at the node.
void forbid_component(const Space& space, int node, const Vector2& n, Constraints& constraints);

void constrain_walls(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                     int field, Constraints& constraints);

}  // namespace elsa::internal
