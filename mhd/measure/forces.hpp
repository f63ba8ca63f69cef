// The force of the fluid on walls, by its own pressure and its viscous stress; and the heat through
// them.
#pragma once

#include <set>

#include "mhd/solution.hpp"

namespace elsa {

/// On the boundary part of this name. Throws std::invalid_argument if that is no wall, or if the
/// solution is the start of a run, which has no pressure yet.
Vector2 force_on(const Solution& solution, const std::string& part);

/// About the origin, and positive counter-clockwise.
double torque_on(const Solution& solution, const std::string& part);

/// What is conducted into the domain there, in unit time.
double heat_through(const Solution& solution, const std::string& part);

/// The same for several walls, at the cost of one. Parts go by their places in Mesh::parts.
class WallResidual {
 public:
  explicit WallResidual(const Solution& solution);

  /// The two components of the force, and the torque.
  [[nodiscard]] Vector3 force_and_torque_on(const std::set<int>& parts) const;
  [[nodiscard]] double heat_through(const std::set<int>& parts) const;

 private:
  /// What a residual stands for, from a point's basis and the normal.
  using Flux = std::function<Vector2(int cell, const QuadraturePoint& q, const Vector2& n)>;

  /// The sum, and its moment about the origin.
  [[nodiscard]] Vector3 sum_over(const std::set<int>& parts,
                                 const std::vector<BoundaryEdge>& holding,
                                 const std::function<Vector2(int node)>& residual,
                                 const Flux& flux) const;
  [[nodiscard]] Vector2 share_of_edge(const BoundaryEdge& edge, int node, const Flux& flux) const;

  const Discretisation& d_;
  Vector pressure_;  ///< without its level, as the equations have it
  double level_ = 0;
  Vector b0_;
  Vector x_;
  Vector residual_;
};

/// The edges that hold the fluid back: all but outflows and periodic sides.
std::vector<BoundaryEdge> wall_edges(const Problem& problem, const PeriodicMatch& periodic);

}  // namespace elsa
