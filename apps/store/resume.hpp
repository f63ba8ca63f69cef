// Going on from a checkpoint.
#pragma once

#include <optional>

#include "apps/store/stored_run.hpp"

namespace elsa {

/// Nothing if the run in the folder has to begin again.
std::optional<Checkpoint> checkpoint_to_resume(const Path& folder);

/// Fits the case to the run that it continues: its end, and the steps that it damps. The checkpoint
/// gets its new settings. Throws std::invalid_argument, naming what has changed, if it cannot.
void continue_case(Checkpoint& saved, Case& c);

/// Runs an action of resuming, and adds to its complaint what else can be done.
void blame_checkpoint(const Path& folder, const std::function<void()>& action);

}  // namespace elsa
