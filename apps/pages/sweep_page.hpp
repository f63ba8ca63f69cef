// What a sweep has found: sweep.csv, and its page.
#pragma once

#include "apps/case/variation.hpp"
#include "apps/pages/overlay.hpp"
#include "apps/store/verdicts.hpp"

namespace elsa {

struct SweptRun {
  std::string value;
  std::string number;  ///< the value, worked out if it is a parameter's formula
  std::string label;
  Path folder;
  bool is_finished = false;
  std::string failure = {};
  std::vector<Judgement> verdicts = {};
};

/// A row for each: the value, then the last row of its history, or empty cells if it did not
/// finish.
Table sweep_table(const Variation& variation, const std::vector<SweptRun>& runs);

std::vector<LabelledRun> finished_runs(const std::vector<SweptRun>& runs);

void write_sweep_page(const std::string& title, const std::string& comment,
                      const std::string& finding, const Variation& variation,
                      const std::vector<SweptRun>& runs, const Path& folder, bool has_pictures);

}  // namespace elsa
