// `make tables`: the paper's tables with our numbers beside the printed ones.
#pragma once

#include "apps/paper/tables/comparison.hpp"

namespace elsa {

/// Prints the tables, and writes tables.md, tables.tex and tables.csv into the folder. Throws
/// std::runtime_error afterwards if a row is off.
void report_tables(const Path& runs, int largest_n, const Path& folder);

/// "All 36 judged rows agree…", or which do not.
std::string tables_verdict(const std::vector<ComparedTable>& tables);

/// The processor, its cores and the memory.
std::string describe_machine();

}  // namespace elsa
