// The boundary conditions of a problem, as constraints on the unknowns [z₁, z₂, (z₃,) p] of one
// field and as values for the fixed ones.
#pragma once

#include <map>

#include "mhd/boundary/holes.hpp"
#include "timestep/state.hpp"

namespace elsa {

/// A `field` is 0 for u and 1 for b. Unless there are magnetic walls the two are alike, and what
/// holds for them holds for z±.
class Boundary {
 public:
  /// Keeps references to the problem and the space.
  Boundary(const Problem& problem, const Space& space, const Space& pressure_space);

  [[nodiscard]] const Constraints& constraints(int field = 0) const {
    return of(field).constraints;
  }
  [[nodiscard]] const std::vector<Hole>& holes() const { return holes_; }

  /// Its pairs also join the vertex of each hole to the one that it lies on.
  [[nodiscard]] const PeriodicMatch& periodic() const { return periodic_; }

  /// The edges of one type, periodic ones excepted. For b a perfect conductor counts as slip, since
  /// b cannot cross it, and an insulating or thin wall as an outflow, since b can.
  [[nodiscard]] std::vector<BoundaryEdge> edges(BoundaryType type, int field = 0) const;

  /// Whether there is an outflow. Otherwise the pressure is known only up to a constant.
  [[nodiscard]] bool is_open(int field = 0) const { return of(field).is_open; }

  /// z±, and any T, at the nodes with given values, and zero elsewhere. Throws
  /// std::invalid_argument if fluid or field is pumped into a closed domain.
  [[nodiscard]] State values(double t) const;

 private:
  /// One part's claim on a node. A corner has two.
  struct Claim {
    int part = 0;
    bool has_value = false;
    Vector2 normal;
  };
  using GivenNodes = std::map<int, std::vector<Claim>>;
  struct Conditions {
    bool is_open = false;
    GivenNodes given;
    Constraints constraints;
  };

  [[nodiscard]] const Conditions& of(int field) const {
    return field == 0 ? fields_.front() : fields_.back();
  }
  [[nodiscard]] Conditions make_conditions(int field, const Space& pressure_space) const;
  void insulate_third_component(Constraints& constraints) const;
  [[nodiscard]] GivenNodes find_given_nodes(int field) const;
  [[nodiscard]] ElsasserValue value_at(int node, const std::vector<Claim>& claims, double t) const;
  [[nodiscard]] State nodal_values(int field, double t) const;

  const Problem& problem_;
  const Space& space_;
  PeriodicMatch periodic_;
  std::vector<Hole> holes_;
  std::vector<Conditions> fields_;  ///< those of u, and those of b if they differ
};

}  // namespace elsa
