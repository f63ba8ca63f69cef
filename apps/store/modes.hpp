// The modes of a run, as a table and as files for ParaView.
#pragma once

#include "apps/base/csv.hpp"
#include "apps/output/quantities.hpp"
#include "mhd/stability/modes.hpp"

namespace elsa {

/// Part 0 is the real one, and part 1 the imaginary one.
Moment part_of_mode(const Discretisation& d, const Mode& mode, int part);

void write_modes(const Discretisation& d, const std::vector<Mode>& modes, const Path& folder);

}  // namespace elsa
