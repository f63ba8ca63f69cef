// The result of one of the paper's tests, for a person or as CSV.
#pragma once

#include "apps/paper/error_watch.hpp"

namespace elsa {

void print_summary(const PaperTest& test, const Simulation& simulation, const History& history,
                   const ErrorWatch& watch);

}  // namespace elsa
