// The CSV files that a run adds rows to.
#pragma once

#include <map>

#include "apps/base/csv.hpp"

namespace elsa {

class GrowingTables {
 public:
  explicit GrowingTables(Path folder) : folder_(std::move(folder)) {}

  /// A table that has been begun keeps the columns of its header, whichever release wrote that.
  void append(const std::string& file, const Table& rows);

  /// Takes back what was written after a checkpoint at which the files had these numbers of rows.
  /// It counts rows, since a spreadsheet that has saved a table again has changed its bytes.
  void roll_back(const std::map<std::string, long>& rows);

  void flush() const;  ///< to the disk itself

 private:
  Path folder_;
  std::map<std::string, std::vector<std::string>> headers_;  ///< of those that have been begun
};

}  // namespace elsa
