// A case that goes step by step through time.
#pragma once

#include "apps/case/timeline.hpp"

namespace elsa {

/// From now on Ctrl-C, SIGTERM, a hang-up and a closed pipe ask a march to stop after its step. A
/// second Ctrl-C or SIGTERM ends it at once.
void catch_interrupts();
bool is_interrupted();

struct MarchOptions {
  bool trace = false;  ///< in place of progress
  std::function<void(const std::string&)> tell = [](const std::string& /*remark*/) {};
};

/// Runs to the end time, and warns of what the steps cannot be trusted with. A failed step gets
/// advice.
void march(const Case& c, const Timeline& timeline, Simulation& simulation, History& history,
           Observers observers, const MarchOptions& options);

}  // namespace elsa
