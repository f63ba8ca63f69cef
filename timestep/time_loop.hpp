// The one time loop.
#pragma once

#include <stdexcept>

#include "timestep/schemes.hpp"
#include "timestep/step_control.hpp"

namespace elsa {

/// A step could not be solved. The message says which, and how far its iteration got.
class StepFailure : public std::runtime_error {
 public:
  StepFailure(const History& history, const Step& step);
  StepFailure(const StepFailure& failure, const std::string& advice)
      : std::runtime_error(std::string(failure.what()).append(". ").append(advice)) {}
};

struct AcceptedStep {
  Step step;
  Decision decision;
};

/// Attempts a step toward `end` until one is accepted, and appends that to the history. After a
/// StepFailure the history still ends with the last good step.
AcceptedStep take_step(History& history, double end, const Scheme& scheme,
                       const StepControl& control, Iteration& iteration);

/// Takes steps until the history reaches `end`.
void advance(History& history, double end, const Scheme& scheme, const StepControl& control,
             Iteration& iteration);

}  // namespace elsa
