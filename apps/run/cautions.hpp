// Looks at a run as it goes, and warns of what its mesh, its steps or its walls cannot be trusted
// with.
#pragma once

#include <array>

#include "apps/case/case.hpp"
#include "mhd/simulation.hpp"
#include "mhd/stability/modes.hpp"

namespace elsa {

class Cautions {
 public:
  /// Keeps references to all three.
  Cautions(const Simulation& simulation, const Case& c, Doubts& doubts);

  /// What is seen in the last step cannot be a passing fault.
  void after_step(bool is_last);

 private:
  /// The looks in a row at which something was wrong with a field.
  struct Spell {
    int looks = 0;
    double since = 0;
  };

  void check_ringing();
  void check_resolution(bool is_last);
  void check_walls(bool is_last);

  const Simulation& simulation_;
  const TimePlan& time_;
  Doubts& doubts_;
  std::array<Spell, 3> ringing_;
  std::array<Spell, 3> rough_;
  std::array<double, 3> smooth_gradients_{};  ///< the largest while each field was resolved
  int looks_at_walls_ = 0;
  State bend_;
  double bend_began_;
  bool is_mesh_chosen_;  ///< by Elsa
  double next_resolution_look_ = -HUGE_VAL;
  double next_wall_look_;
};

/// The same for a mode, and for a state that stands alone.
void warn_if_unresolved(const Mode& leading, Doubts& doubts);
void warn_if_unresolved(const Solution& solution, double rounding, Doubts& doubts);
void warn_if_b_is_overdetermined(const Solution& solution, double rounding, Doubts& doubts);

/// Warns of one that the mesh does not resolve. One that is twice as ragged says nothing of the
/// real flow.
bool is_believable(const Mode& growing, Doubts& doubts);

}  // namespace elsa
