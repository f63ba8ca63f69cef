// Warns where giving both components of b on a wall has changed the flow.
#pragma once

#include "mhd/simulation.hpp"

namespace elsa {

class WallWatch final : public Observer {
 public:
  WallWatch(const Simulation& simulation, double start, double end)
      : simulation_(simulation), gap_((end - start) / 16), next_look_(start + gap_) {}

  void on_step(const History& history, const Step& step, const Decision& decision) override;

  /// For the state that the run ends with.
  void judge_last(const History& history);

 private:
  void look(const History& history, int looks_needed);

  const Simulation& simulation_;
  double gap_;
  double next_look_;
  int looks_ = 0;  ///< in a row, that have found it
  bool has_stepped_ = false;
};

/// The same for a steady state.
void warn_if_b_is_overdetermined(const Discretisation& d, const State& z, const State& pressures,
                                 double rounding);

}  // namespace elsa
