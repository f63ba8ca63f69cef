// Warns when the mesh has stopped resolving the flow, and says from when and where.
#pragma once

#include "mhd/simulation.hpp"

namespace elsa {

class ResolutionWatch final : public Observer {
 public:
  ResolutionWatch(const Simulation& simulation, double start, double end)
      : simulation_(simulation), start_(start), end_(end) {}

  void on_step(const History& history, const Step& step, const Decision& decision) override;

  /// For the state that the run ends with, whose roughness cannot be a passing one.
  void judge_last(const History& history);

 private:
  struct Spell {
    double since = 0;
    int looks = 0;               ///< in a row, at which the field was rough
    double smooth_gradient = 0;  ///< the largest that the field has had while it was resolved
  };
  void look(const History& history, bool is_last);

  const Simulation& simulation_;
  double start_;
  double end_;
  double next_look_ = -HUGE_VAL;
  std::array<Spell, 3> spells_;
};

/// The same for a state that stands alone. `whose` goes before the field's name.
void warn_if_unresolved(const Discretisation& d, const State& z, double rounding,
                        const std::string& whose);

}  // namespace elsa
