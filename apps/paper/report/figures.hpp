// `make figures`: one page with the paper's tables, its figures and the theorems.
#pragma once

#include "apps/base/files.hpp"

namespace elsa {

/// Writes index.html, findings.md and the figures into the folder, and prints the findings.
void report_figures(const Path& table_runs, const Path& runs, int n, const Path& folder);

}  // namespace elsa
