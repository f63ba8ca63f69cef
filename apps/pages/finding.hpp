// A claim of the paper, and what a run found. The verdict is always worked out from the run's data.
#pragma once

#include "apps/pages/page.hpp"

namespace elsa {

struct Finding {
  std::string title;
  std::string see;    ///< what the table and plots show
  std::string claim;  ///< what the paper found or proved
  std::string measured = {};
  bool agrees = true;
  std::string command = {};
  TextTable table = {};  ///< without rows, there is none
  std::vector<Plot> plots = {};
};

/// Without its title.
void add_finding(Page& page, const Finding& finding);

std::string to_text(const Finding& finding);

}  // namespace elsa
