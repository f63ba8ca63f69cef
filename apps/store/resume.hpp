// Going on from a checkpoint.
#pragma once

#include "apps/store/checkpoint.hpp"
#include "apps/store/folder.hpp"

namespace elsa {

/// Nothing if the run in the folder has to begin again.
std::optional<Checkpoint> read_checkpoint(const RunFolder& folder);

/// Fits the case to the run that it continues: its end, and the steps that it damps. Returns the
/// settings to store. Throws std::invalid_argument if it cannot continue that run.
RunState::Settings continue_case(const Checkpoint& saved, const RunFolder& folder, Case& c);

/// Runs an action of resuming, and adds to its complaint what else can be done.
void blame_checkpoint(const RunFolder& folder, const std::function<void()>& action);

}  // namespace elsa
