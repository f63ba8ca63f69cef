// Warns when u, b or T swings from step to step, as the midpoint rule lets a stiff mode do.
#pragma once

#include "mhd/simulation.hpp"

namespace elsa {

class RingingWatch final : public Observer {
 public:
  RingingWatch(const Simulation& simulation, double end) : simulation_(simulation), end_(end) {}

  void on_decision(const History& history, const Step& step, const Decision& decision) override;

 private:
  [[nodiscard]] double swing(const History& history, const Step& step, int field) const;

  const Simulation& simulation_;
  double end_;
  std::array<int, 3> steps_{};  ///< in a row, in which each field rang
  std::array<double, 3> since_{};
};

}  // namespace elsa
