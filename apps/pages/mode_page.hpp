// The modes on a run's page: where they lie, and what they look like.
#pragma once

#include "apps/case/case.hpp"
#include "apps/pages/page.hpp"
#include "mhd/stability/modes.hpp"

namespace elsa {

TextTable mode_table(const ModeSearch& search);

/// Where the search has looked. It never calls a state stable.
std::string describe_search(const ModePlan& plan, const ModeSearch& search);

void add_modes(Page& page, const ModePlan& plan, const ModeSearch& search, const Discretisation& d,
               const Path& folder, bool has_pictures);

}  // namespace elsa
