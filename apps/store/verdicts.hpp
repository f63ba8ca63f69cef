// Whether a run's tables hold what its case expects.
#pragma once

#include "apps/store/stored_run.hpp"

namespace elsa {

struct Judgement {
  enum class Kind : std::uint8_t { ok, missed, skipped };

  Kind kind = Kind::skipped;
  std::string subject;        ///< such as "min of ux in line-vertical"
  std::string found = {};     ///< the number, or why there is none
  std::string expected = {};  ///< empty if skipped
  std::string source = {};

  [[nodiscard]] std::string word() const;
  [[nodiscard]] std::string sentence() const;
};

/// A table or a column that is not there is a miss.
std::vector<Judgement> judge(const StoredRun& run);

/// The row of summary.csv. A number that cannot be found is empty, and a note says why.
Record summary_of(const StoredRun& run);

/// For --check: throws std::runtime_error if one is a miss, or if none was judged.
void check_verdicts(const std::vector<Judgement>& verdicts);

}  // namespace elsa
