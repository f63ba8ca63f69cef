// Whether a run has come near its steady state.
#pragma once

#include "mhd/simulation.hpp"

namespace elsa {

/// What is known of that. A checkpoint keeps it.
struct Steadiness {
  double rate = -1;      ///< |dz/dt| / |z| over the last step; negative before the first
  double distance = -1;  ///< a bound on how far u or b is from standing still, over its size
  std::array<double, 3> peaks{};  ///< the largest ‖u‖, ‖b‖ and ‖T‖ so far
};

/// A slow flow has a small rate however far it still has to go. So it must be this near too.
constexpr double steady_distance = 1e-3;

class SteadyWatch final : public Observer {
 public:
  /// Stops the run when the rate is under `wanted_rate`, but not before the data have `settled`.
  SteadyWatch(const Simulation& simulation, double wanted_rate, double settled, Steadiness& state)
      : simulation_(simulation), wanted_rate_(wanted_rate), settled_(settled), state_(state) {}

  void on_step(const History& history, const Step& step, const Decision& decision) override;
  [[nodiscard]] bool wants_stop() const override { return is_steady_; }

  /// For a resumed run, whose last step may have been steady already.
  void judge(const History& history);

  [[nodiscard]] double settled() const { return settled_; }

 private:
  const Simulation& simulation_;
  double wanted_rate_;
  double settled_;
  Steadiness& state_;
  bool is_steady_ = false;
};

}  // namespace elsa
