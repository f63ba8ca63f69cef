#include "apps/store/growing_tables.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// The header and that many rows, with plain ends of lines and no byte-order mark.
std::string first_rows(const std::string& name, std::string_view text, long rows) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  std::string kept;
  long commas = 0;
  double latest = -HUGE_VAL;  // the step or the time, which stands first
  for (long row = -1; row < rows; ++row) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    if (row < 0) commas = std::ranges::count(line, ',');
    if (commas == 0 && !line.empty())
      throw std::invalid_argument(name + " has been saved with another separator than the comma");
    if (line.empty() || std::ranges::count(line, ',') != commas)
      throw std::invalid_argument(
          name + " is missing, or shorter than it was when the checkpoint was written");
    const double first = parse_number(std::string(line.substr(0, line.find(',')))).value_or(latest);
    if (std::exchange(latest, first) > first)
      throw std::invalid_argument(name +
                                  " has been sorted. Put its rows back in the order of time");
    kept.append(line).append("\n");
    text.remove_prefix(line.size());
    text.remove_prefix(std::min(text.find_first_not_of("\r\n"), text.size()));
  }
  return kept;
}

}  // namespace

void GrowingTables::roll_back(const std::map<std::string, long>& rows) {
  std::map<std::string, std::string> kept;  // nothing is changed until all have been found whole
  for (const auto& [name, count] : rows) {
    if (count == 0) continue;
    const std::string text = exists(folder_ / name) ? read_file(folder_ / name, SIZE_MAX) : "";
    kept[name] = first_rows(name, text, count);
  }
  for (const auto& [name, text] : kept) {
    write_file(folder_ / name, text);
    headers_[name] = read_csv_header(folder_ / name);
  }
}

void GrowingTables::append(const std::string& file, const Table& rows) {
  if (rows.empty()) return;
  if (!headers_.contains(file)) {
    write_file(folder_ / file, to_csv(rows));
    headers_[file] = rows[0].names();
    return;
  }
  const std::vector<std::string>& names = headers_[file];
  std::string text;
  for (const Record& row : rows)
    text += row.names() == names ? row.row() : Record().add_from(row, names).row();
  append_to_file(folder_ / file, text);
}

void GrowingTables::flush() const {
  for (const auto& [name, header] : headers_) flush_to_disk(folder_ / name);
}

}  // namespace elsa
