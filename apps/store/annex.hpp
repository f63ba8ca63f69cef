// The parts of a run's state that format 1 has no field for. They travel as text among the
// fingerprint's entries, under keys that begin with "+". A checkpoint may lack any of them.
#pragma once

#include "apps/store/checkpoint.hpp"

namespace elsa {

void add_annex(const RunState& state, Fingerprint& entries);

/// Moves those entries into the state.
void take_annex(Fingerprint& entries, RunState& state);

}  // namespace elsa
