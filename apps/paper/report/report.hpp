// The pages that `make figures` and `make gallery` end with.
#pragma once

#include <vector>

#include "apps/base/files.hpp"

namespace elsa {

/// The paper's tables, its figures and the theorems. Writes index.html, findings.md and the figures
/// into the folder, and prints the findings.
void report_figures(const Path& table_runs, const Path& runs, int n, const Path& folder);

/// The example cases, each beside what it expects. The folder holds a folder for each run. A run is
/// named after its example, with _variant added if a value is changed. Throws std::runtime_error at
/// the end if an expected value is missed.
void report_gallery(const Path& folder, const std::vector<std::string>& runs);

}  // namespace elsa
