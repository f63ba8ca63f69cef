// `make gallery`: the example cases on one page, each beside its reference values.
#pragma once

#include "apps/common/files.hpp"

namespace elsa {

/// The folder holds a folder for each run. Throws std::runtime_error at the end if a value is off.
void report_gallery(const Path& folder);

/// A quantity of data/benchmarks.csv, from the files of a run.
double measure_quantity(const Path& run, const std::string& quantity);

}  // namespace elsa
