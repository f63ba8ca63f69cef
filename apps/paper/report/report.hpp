// The pages that `make figures` and `make gallery` end with.
#pragma once

#include "apps/paper/tables/tables.hpp"
#include "apps/paper/theorems/experiments.hpp"

namespace elsa {

/// The paper's tables, its figures and the theorems. Writes index.html, findings.md and the figures
/// into the folder, and prints the findings.
void report_figures(const Path& table_runs, const Path& runs, int n, const Path& folder);

/// The example cases, each beside what it expects. The folder holds a folder for each run. A run is
/// named after its example, with _variant added if a value is changed. Throws std::runtime_error at
/// the end if an expected value is missed.
void report_gallery(const Path& folder, const std::vector<std::string>& runs);

/// Of the Lindberg test: the energies, the final error, the estimate, the steps and the iterations.
std::vector<Finding> lindberg_findings(const Path& runs);

}  // namespace elsa
