#include "apps/base/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <stdexcept>

#include "apps/base/text.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

std::string quoted_if_needed(const std::string& field) {
  if (field.find_first_of(",\"\r\n") == std::string::npos) return field;
  return fmt::format("\"{}\"", replace_all(field, "\"", "\"\""));
}

std::string line_of(const std::vector<std::string>& fields) {
  std::string line;
  for (const std::string& field : fields) line += quoted_if_needed(field) + ',';
  if (!line.empty()) line.back() = '\n';
  return line == "\n" ? "\"\"\n" : line;  // an empty line is no row
}

/// Takes one line off the front of the text.
std::vector<std::string> take_fields(std::string_view& text) {
  std::vector<std::string> fields(1);
  bool in_quotes = false;
  while (!text.empty()) {
    const char c = text.front();
    text.remove_prefix(1);
    if (c == '"') {
      in_quotes = !in_quotes;
      if (!in_quotes && text.starts_with('"')) fields.back() += '"';
    } else if (c == '\n' && !in_quotes) {
      break;
    } else if (c == ',' && !in_quotes) {
      fields.emplace_back();
    } else if (c != '\r' || in_quotes) {
      fields.back() += c;
    }
  }
  return fields;
}

Record take_record(const std::vector<std::string>& names, std::string_view& text) {
  const std::vector<std::string> fields = take_fields(text);
  if (fields.size() != names.size()) throw std::runtime_error("a row of a table is incomplete");
  Record record;
  for (std::size_t i = 0; i < names.size(); ++i) record.add(names[i], fields[i]);
  return record;
}

/// After the header.
void for_each_line(const Path& path, const std::function<void(std::string_view)>& use) {
  std::ifstream in(path);
  std::string line;
  std::getline(in, line);
  while (std::getline(in, line)) {
    if (!line.empty() && line != "\r") use(line);
  }
}

}  // namespace

Record& Record::add(const std::string& name, const std::string& text) {
  names_.push_back(name);
  values_.push_back(text);
  return *this;
}

Record& Record::add(const std::string& name, std::optional<double> number) {
  return add(name, number ? fmt::format("{:.17g}", *number) : std::string());
}

Record& Record::add_from(const Record& other, const std::vector<std::string>& names) {
  for (const std::string& name : names) add(name, other.has(name) ? other.text(name) : "");
  return *this;
}

bool Record::has(const std::string& name) const { return std::ranges::count(names_, name) > 0; }

const std::string& Record::text(const std::string& name) const {
  const auto found = std::ranges::find(names_, name);
  if (found == names_.end()) throw std::runtime_error("a table has no column " + name);
  return values_[found - names_.begin()];
}

std::optional<double> Record::maybe(const std::string& name) const {
  return parse_number(text(name));
}

double Record::number(const std::string& name) const {
  if (const std::optional<double> value = maybe(name)) return *value;
  throw std::runtime_error(fmt::format("{} is \"{}\", not a finite number", name, text(name)));
}

std::string Record::shown(const std::string& name, const char* format) const {
  const std::optional<double> value = maybe(name);
  return value ? fmt::format(fmt::runtime(format), *value) : text(name);
}

std::string Record::header() const { return line_of(names_); }
std::string Record::row() const { return line_of(values_); }

std::string to_csv(const Table& table) {
  std::string text = table.empty() ? "" : table.front().header();
  for (const Record& record : table) text += record.row();
  return text;
}

Table parse_csv(const std::string& text) {
  std::string_view rest = text;
  const std::vector<std::string> names = take_fields(rest);
  Table table;
  while (!rest.empty()) table.push_back(take_record(names, rest));
  return table;
}

std::vector<std::string> read_csv_header(const Path& path) {
  std::string line;
  if (!std::getline(std::ifstream(path), line))
    throw std::runtime_error("cannot read " + path.string());
  std::string_view rest = line;
  if (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  return take_fields(rest);
}

void for_each_row(const Path& path, const std::function<void(const Record&)>& use) {
  const std::vector<std::string> names = read_csv_header(path);
  for_each_line(path, [&](std::string_view line) { use(take_record(names, line)); });
}

Table thinned_rows(const Path& path, long group, long kept) {
  const std::vector<std::string> names = read_csv_header(path);
  long count = 0;
  for_each_line(path, [&](std::string_view /*line*/) { ++count; });
  const long groups = count / group;
  const long stride = (groups / 2000) | 1;  // odd, so that an alternating error stays visible
  Table table;
  long row = 0;
  for_each_line(path, [&](std::string_view line) {
    const long k = row / group;
    if (row++ % group < kept && k < groups && (k % stride == 0 || k == groups - 1))
      table.push_back(take_record(names, line));
  });
  return table;
}

Table last_rows(const Path& path) {
  const std::vector<std::string> names = read_csv_header(path);
  std::string text;
  for_each_line(path, [&](std::string_view line) {
    if (!text.starts_with(line.substr(0, line.find(',') + 1))) text.clear();
    text.append(line).append("\n");
  });
  return parse_csv(line_of(names) + text);
}

std::string inert_cell(const std::string& text) {
  const bool is_formula = text.find_first_of("=+-@\t\r") == 0 && !parse_number(text);
  return is_formula ? fmt::format("'{}", text) : text;
}

std::vector<double> column(const Table& table, const std::string& name) {
  std::vector<double> numbers;
  for (const Record& record : table) {
    if (const std::optional<double> value = record.maybe(name)) numbers.push_back(*value);
  }
  return numbers;
}

double largest_size(const std::vector<double>& values) {
  double size = 0;
  for (const double value : values) size = std::fmax(size, std::abs(value));
  return size;
}

}  // namespace elsa
