// Runs another program, with no shell between.
#pragma once

#include <vector>

#include "apps/common/files.hpp"

namespace elsa {

struct ProcessResult {
  bool succeeded = false;
  std::string output = {};  ///< its standard output
  double seconds = 0;
  double peak_bytes = 0;
};

ProcessResult run_process(std::vector<std::string> words, const Path& folder = ".");

}  // namespace elsa
