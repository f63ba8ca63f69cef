// The paper's figures, each with a verdict from the runs that `make figures` has made.
#pragma once

#include "apps/pages/finding.hpp"
#include "apps/paper/tables/comparison.hpp"

namespace elsa {

Finding convergence_finding(const ComparedTable& table);

/// PIM beside BDF2-AB2 on the wave.
Finding scheme_finding(const std::vector<ComparedTable>& tables);

Finding long_hartmann_finding(const Path& runs, int m);

/// The energies, the final error, the estimate, the steps and the iterations.
std::vector<Finding> lindberg_findings(const Path& runs);

}  // namespace elsa
