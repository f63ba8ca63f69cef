#include "apps/output/growing_tables.hpp"

namespace elsa {
namespace {

Record with_columns(const Record& row, const std::vector<std::string>& names) {
  if (row.names() == names) return row;
  Record chosen;
  for (const std::string& name : names) chosen.add(name, row.has(name) ? row.text(name) : "");
  return chosen;
}

}  // namespace

void GrowingTables::append(const std::string& file, const Table& rows) {
  if (rows.empty()) return;
  long& length = lengths_[file];
  if (length == 0) {
    const std::string text = to_csv(rows);
    write_file(folder_ / file, text);
    length = std::ssize(text);
    return;
  }
  if (!headers_.contains(file)) headers_[file] = read_csv_header(folder_ / file);
  std::string text;
  for (const Record& row : rows) text += with_columns(row, headers_[file]).row();
  append_to_file(folder_ / file, text);
  length += std::ssize(text);
}

}  // namespace elsa
