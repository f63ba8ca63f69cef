#include "apps/case/entry.hpp"

#include <fmt/format.h>

// toml++ 3.3 asserts that a table's name starts well, and only then checks it and reports the
// error. With NDEBUG that assertion would become an assumption, which the compiler may act on.
#undef NDEBUG
#define TOML_ASSERT(expression) static_assert(true)
#define TOML_FLOAT_CHARCONV 1  // the shortest digits that read back exactly
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

constexpr int deepest_nesting = 16;
constexpr const char* from_flag = "--set";

/// Where the string or the comment that starts here ends.
std::size_t skip_text(const std::string& text, std::size_t at) {
  const char opening = text[at];
  if (opening == '#') return std::min(text.find('\n', at), text.size());
  const std::string triple(3, opening);
  const std::string closing = text.compare(at, 3, triple) == 0 ? triple : triple.substr(2);
  for (at += closing.size(); at < text.size() && text.compare(at, closing.size(), closing) != 0;
       ++at) {
    if (opening == '"' && text[at] == '\\') ++at;
  }
  at += closing.size();
  while (closing == triple && at < text.size() && text[at] == opening) ++at;
  return std::min(at, text.size());
}

/// toml++ recurses for each level of a key, and very many would overflow the stack.
void check_nesting(const std::string& text, const std::string& source) {
  int dots = 0;
  int brackets = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char c = text[at];
    at = c == '"' || c == '\'' || c == '#' ? skip_text(text, at) : at + 1;
    if (c == '\n' || c == ',' || c == '=') dots = 0;
    if (c == '.') ++dots;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    if (std::max(dots, brackets) <= deepest_nesting) continue;
    throw std::invalid_argument(
        fmt::format("{}:{}: nested deeper than the limit of {} levels", source,
                    1 + std::ranges::count(text.substr(0, at), '\n'), deepest_nesting));
  }
}

std::string hint_for(const std::string& description, const std::string& line, std::size_t column) {
  if (description.find("utf-8") != std::string::npos) return " Save the file as UTF-8.";
  if (line.find("“") != std::string::npos || line.find("”") != std::string::npos) {
    return " Use straight quotes, \", not curly ones.";
  }
  if (line.find("−") != std::string::npos || line.find("–") != std::string::npos)
    return " Type the minus sign as -. The longer one comes of pasting.";
  if (line.find("//") != std::string::npos) return " A comment begins with #, not with //.";
  if (line.find('\\') != std::string::npos) return " Write a path with /, not with backslashes.";
  const auto is_digit = [&](std::size_t i) { return line[i] >= '0' && line[i] <= '9'; };
  for (std::size_t i = 1; i + 1 < line.size() && i < column; ++i) {
    if (line[i] == ',' && is_digit(i - 1) && is_digit(i + 1) && i + 8 > column) {
      return " Write decimals with a point, not a comma.";
    }
  }
  return description.find("redefine") == std::string::npos && line.find('=') != std::string::npos
             ? " Words and formulas go in quotes, and a number has digits on both sides of its "
               "point."
             : "";
}

bool follows_closely(const toml::node& before, const toml::node& node) {
  const toml::source_position& end = before.source().end;
  const toml::source_position& begin = node.source().begin;
  return end.line == begin.line && end.column + 1 == begin.column;
}

Entry convert(const toml::node& node, const std::string& name, const std::string& path,
              const std::string& source) {
  const auto line = node.source().begin.line;
  const bool has_line = source != from_flag && !path.empty();
  Entry entry{Entry::Kind::other, name, path,
              has_line ? fmt::format("{}:{}", source, line) : source};
  if (const toml::table* table = node.as_table()) {
    entry.kind = Entry::Kind::table;
    std::multimap<toml::source_position, std::string> keys;  // in the order of the file
    for (const auto& [key, child] : *table) keys.emplace(key.source().begin, key.str());
    for (const auto& [position, key] : keys) {
      const std::string below = path.empty() ? key : fmt::format("{}.{}", path, key);
      entry.children.push_back(convert(table->at(key), key, below, source));
    }
  } else if (const toml::array* list = node.as_array()) {
    entry.kind = Entry::Kind::list;
    for (std::size_t i = 0; i < list->size(); ++i) {
      entry.children.push_back(convert((*list)[i], "", fmt::format("{}[{}]", path, i + 1), source));
      if (i == 0) continue;
      Entry& item = entry.children.back();
      item.spaced = !follows_closely((*list)[i - 1], (*list)[i]);
      item.tight = !item.spaced && (*list)[i - 1].is_integer() && (*list)[i].is_integer();
    }
  } else if (node.is_number()) {
    entry.kind = Entry::Kind::number;
    entry.number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                     : node.as_floating_point()->get();
  } else if (node.is_string()) {
    entry.kind = Entry::Kind::text;
    entry.text = node.as_string()->get();
  } else if (node.is_boolean()) {
    entry.text = node.as_boolean()->get() ? "true" : "false";
  }
  return entry;
}

void merge(Entry& table, const Entry& changes) {
  for (const Entry& change : changes.children) {
    const auto old = std::ranges::find(table.children, change.name, &Entry::name);
    if (old == table.children.end()) {
      table.children.push_back(change);
    } else if (old->kind == Entry::Kind::table && change.kind == Entry::Kind::table) {
      merge(*old, change);
    } else {
      *old = change;
    }
  }
}

void remove_key(Entry& root, const std::string& key) {
  Entry* table = &root;
  const std::vector<std::string> words = split(key, '.');
  for (const std::string& word : words) {
    std::vector<Entry>& entries = table->children;
    const auto found = std::ranges::find(entries, word, &Entry::name);
    if (found == entries.end())
      throw std::invalid_argument("--unset: the case has no " + in_quotes(key));
    table = &*found;
    if (&word == &words.back()) entries.erase(found);
  }
}

/// A table of this entry alone, in the type that toml++ has for it.
toml::table as_toml(const Entry& entry) {
  const std::string& key = entry.name;
  if (entry.kind == Entry::Kind::text) return toml::table{{key, entry.text}};
  if (entry.kind == Entry::Kind::other) return toml::table{{key, entry.text == "true"}};
  if (entry.kind == Entry::Kind::list) {
    toml::array list;
    for (const Entry& child : entry.children) list.push_back(as_toml(child).at(child.name));
    return toml::table{{key, std::move(list)}};
  }
  if (entry.kind == Entry::Kind::table) {
    toml::table table;
    table.is_inline(true);
    for (const Entry& child : entry.children)
      table.insert(child.name, as_toml(child).at(child.name));
    return toml::table{{key, std::move(table)}};
  }
  if (entry.number != std::round(entry.number) || std::abs(entry.number) >= 1e15)
    return toml::table{{key, entry.number}};
  return toml::table{{key, static_cast<std::int64_t>(entry.number)}};
}

/// toml++ sorts the keys of a table, and the order of integrals is that of their columns. So it is
/// given one key at a time.
void write_table(std::ostream& out, const Entry& table, std::vector<std::string> path) {
  const auto write = [&](const toml::table& line) {
    out << toml::toml_formatter(line, toml::format_flags::allow_unicode_strings) << '\n';
  };
  for (const Entry& child : table.children) {
    if (child.kind != Entry::Kind::table) write(as_toml(child));
  }
  path.emplace_back();
  for (const Entry& child : table.children) {
    if (child.kind != Entry::Kind::table) continue;
    path.back() = child.name;
    toml::table heading;
    for (const std::string& key : std::vector(path.rbegin(), path.rend()))
      heading = toml::table{{key, std::move(heading)}};
    out << '\n';
    write(heading);
    write_table(out, child, path);
  }
}

}  // namespace

std::string to_toml(const Entry& root) {
  std::ostringstream text;
  write_table(text, root, {});
  return text.str();
}

Entry parse_document(std::string text, const std::string& source) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    throw std::invalid_argument(source + ": the file is UTF-16 text; save it as UTF-8");
  }
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  check_nesting(text, source);
  try {
    return convert(toml::parse(text), "", "", source);
  } catch (const toml::parse_error& error) {
    const toml::source_position at = error.source().begin;
    const std::vector<std::string> lines = split(text, '\n');
    const std::string& line = lines[std::clamp<std::size_t>(at.line, 1, lines.size()) - 1];
    const std::string description(error.description());
    throw std::invalid_argument(fmt::format("{}:{}: {}, in {}.{}", source, at.line, description,
                                            in_quotes(line),
                                            hint_for(description, line, at.column)));
  }
}

void apply_setting(Entry& root, const std::string& setting) {
  if (setting.starts_with(removal_of(""))) {
    remove_key(root, setting.substr(1));
    return;
  }
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos || setting.find('\n') != std::string::npos) {
    throw std::invalid_argument("--set needs KEY=VALUE, as in time.step=0.005, not " +
                                in_quotes(setting));
  }
  const std::string key = setting.substr(0, equals);
  const std::string value = trimmed(setting.substr(equals + 1));
  Entry changes = parse_document(key + " = ''", from_flag);
  Entry* leaf = &changes;
  while (!leaf->children.empty()) leaf = &leaf->children.front();
  leaf->text = value;

  const bool is_toml = value.starts_with('[') || value.starts_with('{') || value.starts_with('"') ||
                       value.starts_with('\'') || value == "true" || value == "false";
  merge(root, is_toml ? parse_document(setting, from_flag) : changes);  // a number is a formula too
}

}  // namespace elsa
