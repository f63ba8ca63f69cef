// The stretches of the boundary at which the domain is cut off by outflows.
#pragma once

#include "mhd/boundary/walls.hpp"

namespace elsa {

struct Opening {
  std::vector<BoundaryEdge> edges;  ///< one after another
  bool is_loop = false;             ///< it has no ends, or ends on periodic sides
  bool has_pressure = false;        ///< the P outside is given
  Vector2 centre = Vector2::Zero();
};

std::vector<Opening> openings_of(const Problem& problem, const PeriodicMatch& periodic);

/// Whether they only let out what an inlet brings, and no P is given. They then open into one body
/// of fluid at rest. Otherwise a force from one to the other drives a flow.
bool share_surroundings(const Problem& problem, const std::vector<Opening>& openings);

/// The edges of those through which a pressure or a force may drive fluid in.
std::vector<BoundaryEdge> pressure_inlets(const Problem& problem, const PeriodicMatch& periodic);

/// Throws std::invalid_argument if the flow would depend on the zero of T.
void check_openings(const Problem& problem, const PeriodicMatch& periodic);

}  // namespace elsa
