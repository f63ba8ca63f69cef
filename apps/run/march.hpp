// A case that goes step by step through time.
#pragma once

#include "apps/case/case.hpp"

namespace elsa {

/// Runs to the end time with progress, or with a trace. A failed step gets advice.
void march(const Case& c, Simulation& simulation, History& history, Observers observers,
           bool trace);

}  // namespace elsa
