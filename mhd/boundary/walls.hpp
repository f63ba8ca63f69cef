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

/// A perfect conductor or a thin one. A plain slip wall is left out, since B does not cross it.
inline bool conducts(const BoundaryCondition& condition) {
  return condition.magnetic == MagneticWall::conducting;
}

inline bool is_plain_slip(const BoundaryCondition& condition) {
  return condition.type == BoundaryType::slip && !condition.magnetic;
}

inline bool is_plain_outflow(const BoundaryCondition& condition) {
  return condition.type == BoundaryType::outflow && !condition.magnetic;
}

/// Where one edge of the boundary ends and the next begins, also across a periodic side.
struct Joint {
  BoundaryEdge arriving;
  BoundaryEdge leaving;
  double turn = 0;  ///< π/2 at the corner of a square, and negative at one that points into it
};

std::vector<Joint> joints_of(const Problem& problem, const PeriodicMatch& periodic);

/// The boundary's loops, each in the order of its edges. One may pass through periodic sides.
std::vector<std::vector<BoundaryEdge>> loops_of(const std::vector<Joint>& joints);

/// Forbids the normal component of u or b, or on an insulator the tangential one of b.
void constrain_walls(const Problem& problem, const Space& space, const PeriodicMatch& periodic,
                     int field, Constraints& constraints);

/// The edges of insulating inlets that are too long for the field to be stable, each with the
/// length that it may have.
std::vector<std::pair<BoundaryEdge, double>> coarse_inlet_edges(const Problem& problem,
                                                                const PeriodicMatch& periodic);

/// These throw std::invalid_argument, with the place and the cure, for what would come out wrong.
/// The second is for the data between two times, which may be equal if B₀ is steady.
void check_walls(const Problem& problem, const PeriodicMatch& periodic);
void check_walls_in_time(const Problem& problem, const PeriodicMatch& periodic, double from,
                         double to);

/// The name of the edge's part, for messages.
inline std::string quoted_part(const Mesh& mesh, const BoundaryEdge& edge) {
  return '"' + mesh.parts[edge.part].name + '"';
}

}  // namespace elsa
