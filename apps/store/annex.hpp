// The entries that a checkpoint may lack. They travel as text among the fingerprint's, under keys
// that begin with "+". So a release can add one without a new format.
#pragma once

#include "apps/store/checkpoint.hpp"

namespace elsa {

/// The fingerprint, and those entries.
Fingerprint with_annex(const Checkpoint& checkpoint);

/// Puts all the entries in their places.
void take_annex(const Fingerprint& entries, Checkpoint& checkpoint);

}  // namespace elsa
