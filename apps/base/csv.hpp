// CSV files. Numbers carry 17 digits, and a value that does not apply is empty.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "apps/base/files.hpp"

namespace elsa {

/// One row, with the names of its columns.
class Record {
 public:
  Record& add(const std::string& name, const std::string& text);
  Record& add(const std::string& name, std::optional<double> number);
  Record& add(const std::string& name, long count) { return add(name, std::to_string(count)); }
  Record& add(const std::string& name, int count) { return add(name, std::to_string(count)); }
  Record& add(const std::string& name, double number) { return add(name, std::optional(number)); }

  /// These columns of another row. Those that it lacks are empty.
  Record& add_from(const Record& other, const std::vector<std::string>& names);

  /// These throw std::runtime_error if there is no such column.
  [[nodiscard]] const std::string& text(const std::string& name) const;
  [[nodiscard]] std::optional<double> maybe(const std::string& name) const;
  [[nodiscard]] double number(const std::string& name) const;  ///< and if it is not a number

  /// A number for people, in a format such as "{:.2f}". Any other cell stays as it is.
  [[nodiscard]] std::string shown(const std::string& name, const char* format) const;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::string header() const;  ///< with the end of the line
  [[nodiscard]] std::string row() const;

 private:
  std::vector<std::string> names_;
  std::vector<std::string> values_;
};

using Table = std::vector<Record>;

std::string to_csv(const Table& table);
Table parse_csv(const std::string& text);
inline Table read_csv(const Path& path) { return parse_csv(read_file(path)); }
std::vector<std::string> read_csv_header(const Path& path);

/// Holds one row at a time, so the file may be of any length. No field may span lines.
void for_each_row(const Path& path, const std::function<void(const Record&)>& use);

/// A few thousand groups of rows, evenly spread, and the last. Of each group it keeps the first
/// few.
Table thinned_rows(const Path& path, long group = 1, long kept = 1);

/// The rows at the end that share their first field, such as the time.
Table last_rows(const Path& path);

/// Text that a spreadsheet will not run as a formula.
std::string inert_cell(const std::string& text);

/// The numbers of a column, with the empty entries left out.
std::vector<double> column(const Table& table, const std::string& name);

/// The largest absolute value, with NaNs left out; 0 if there is none.
double largest_size(const std::vector<double>& values);

}  // namespace elsa
