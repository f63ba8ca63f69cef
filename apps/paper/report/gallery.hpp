// `make gallery`: the example cases on one page, each beside what it expects.
#pragma once

#include <vector>

#include "apps/base/files.hpp"

namespace elsa {

/// The folder holds a folder for each run. A run is named after its example, with _variant added if
/// a value is changed. Throws std::runtime_error at the end if an expected value is missed.
void report_gallery(const Path& folder, const std::vector<std::string>& runs);

}  // namespace elsa
