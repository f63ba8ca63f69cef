// Whether a steady state is stable. Beside a threshold the mesh's error decides the sign of the
// growth, so the growth is compared from pass to pass until its sign is sure.
#pragma once

#include "apps/case/case.hpp"
#include "mhd/stability/modes.hpp"

namespace elsa {

class StabilityCheck {
 public:
  void begin_pass();

  /// The mode by which the state would be left. If that is uncertain it adds a doubt, which asks
  /// for a finer pass.
  std::optional<Mode> leaving_mode(const Solution& state, const AccuracyPlan& accuracy,
                                   Doubts& doubts);

 private:
  [[nodiscard]] double error_of(std::complex<double> rate) const;

  std::vector<std::complex<double>> earlier_;  ///< the leading rate of each state of the last pass
  std::vector<std::complex<double>> present_;
};

}  // namespace elsa
