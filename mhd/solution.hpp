// The fields at one time, with all that is needed to evaluate them. It may outlive its run.
#pragma once

#include <memory>

#include "mhd/discretisation.hpp"

namespace elsa {

/// The equation M z′ + L z + ½ J(z) z = load at one time: at the stage of a step, or in a steady
/// state. The pressure and the forces on walls come from here.
struct SolvedEquation {
  double tau = 1;  ///< the length of the step
  State z = {};
  State rate = {};       ///< z′
  State pressures = {};  ///< p⁺ and p⁻
  State load = {};
  double t = 0;
};

/// On the straight line through two. If the first is empty, it is the second as it is.
SolvedEquation solved_at(double t, const std::array<SolvedEquation, 2>& known);

bool fits(const Discretisation& d, const SolvedEquation& solved);

struct Solution {
  std::shared_ptr<const Discretisation> d;
  double t = 0;
  State z;
  Vector pressure = {};  ///< the total one. This and the next are empty at the start of a run
  SolvedEquation solved = {};
};

/// The total pressure, with zero mean if the domain is closed. It is (p⁺ + p⁻)/2, but near sharp
/// places of the walls.
Vector total_pressure(const Discretisation& d, const SolvedEquation& solved);

/// Gives the fields at the nodes of another mesh, with a T if both have one. Throws
/// std::invalid_argument if that is of another domain, or has no room for a third component.
class Transfer {
 public:
  /// Keeps references to both.
  Transfer(const Discretisation& from, const Discretisation& to);

  State operator()(const State& z) const;

 private:
  const Discretisation& from_;
  const Discretisation& to_;
  SparseMatrix matrix_;
};

inline State transfer(const Solution& from, const Discretisation& to) {
  return Transfer(*from.d, to)(from.z);
}

}  // namespace elsa
