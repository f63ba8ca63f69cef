// The CSV files that a run adds rows to.
#pragma once

#include <map>

#include "apps/base/csv.hpp"

namespace elsa {

class GrowingTables {
 public:
  /// Keeps `lengths`, the bytes of each file, up to date.
  GrowingTables(Path folder, std::map<std::string, long>& lengths)
      : folder_(std::move(folder)), lengths_(lengths) {}

  /// A table that has been begun keeps the columns of its header, whichever release wrote that.
  void append(const std::string& file, const Table& rows);

  /// Takes back what was written after a checkpoint at which the files had these numbers of rows.
  /// It counts rows, since a spreadsheet that has saved a table again has changed its bytes.
  void roll_back(const std::map<std::string, long>& rows);

 private:
  Path folder_;
  std::map<std::string, long>& lengths_;
  std::map<std::string, std::vector<std::string>> headers_;
};

}  // namespace elsa
