// The modes on a run's page: where they lie, and what they look like.
#pragma once

#include "apps/pages/page.hpp"
#include "apps/store/stored_run.hpp"

namespace elsa {

/// `modes` is modes.csv.
TextTable mode_table(const Table& modes);

/// Where the search has looked. It never calls a state stable.
std::string describe_search(const ModePlan& plan, const Table& modes);

void add_modes(Page& page, const ModePlan& plan, const StoredRun& run, bool has_pictures);

}  // namespace elsa
