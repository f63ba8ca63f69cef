// The plots of one run.
#pragma once

#include "apps/draw/plot.hpp"
#include "apps/store/stored_run.hpp"

namespace elsa {

/// u and b along each line at the last time, beside the exact ones if there are any.
std::vector<Plot> profile_plots(const StoredRun& run);

/// What the flow did: energies, peaks, errors, the case's integrals.
std::vector<Plot> flow_plots(const StoredRun& run);

/// u, b and p at the first few probes.
std::vector<Plot> probe_plots(const StoredRun& run);

/// The energies in their shells: all at the last time, and their sum at several.
std::vector<Plot> spectrum_plots(const StoredRun& run);

/// The residuals of a steady solve, if there was one.
std::vector<Plot> newton_plots(const StoredRun& run);

/// What the solver did.
std::vector<Plot> solver_plots(const StoredRun& run);

}  // namespace elsa
