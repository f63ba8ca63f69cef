// The boundary conditions of a problem, as constraints on the unknowns [z₁, z₂, (z₃,) p] of one
// field and as values for the fixed ones.
#pragma once

#include "fem/constraints.hpp"
#include "fem/periodic.hpp"
#include "fem/space.hpp"
#include "mhd/problem.hpp"
#include "timestep/state.hpp"

namespace elsa {

class Boundary {
 public:
  /// Keeps references to the problem and the space.
  Boundary(const Problem& problem, const Space& space, const Space& pressure_space);

  [[nodiscard]] const Constraints& constraints() const { return constraints_; }
  [[nodiscard]] const PeriodicMatch& periodic() const { return periodic_; }

  /// The edges of one type, periodic ones excepted.
  [[nodiscard]] std::vector<BoundaryEdge> edges(BoundaryType type) const;

  /// Whether there is an outflow. Otherwise the pressure is known only up to a constant.
  [[nodiscard]] bool is_open() const { return is_open_; }

  /// z± at the nodes with given values, and zero elsewhere. Throws std::invalid_argument if fluid
  /// or field is pumped into a closed domain.
  [[nodiscard]] State values(double t) const;

 private:
  /// One part's claim on a node. A corner has two.
  struct Claim {
    int part = 0;
    Vector2 normal;
  };
  struct GivenNode {
    int node = 0;
    std::vector<Claim> claims;
  };

  void find_given_nodes();
  [[nodiscard]] ElsasserValue value_at(const GivenNode& given, double t) const;

  const Problem& problem_;
  const Space& space_;
  PeriodicMatch periodic_;
  bool is_open_;
  std::vector<GivenNode> given_;
  Constraints constraints_;
};

}  // namespace elsa
