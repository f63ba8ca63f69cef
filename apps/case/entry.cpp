#include "apps/case/entry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "apps/common/text.hpp"

namespace elsa {
namespace {

std::string toml_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') {
      quoted += fmt::format("\\u{:04X}", static_cast<int>(c));
      continue;
    }
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string toml_key(const std::string& name) {
  const auto is_bare = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return !name.empty() && std::ranges::all_of(name, is_bare) ? name : toml_string(name);
}

std::string toml_value(const Entry& entry) {
  if (entry.kind == Entry::Kind::number) return fmt::format("{}", entry.number);
  if (entry.kind == Entry::Kind::text) return toml_string(entry.text);
  if (entry.kind == Entry::Kind::other) return entry.text;
  const bool is_list = entry.kind == Entry::Kind::list;
  std::vector<std::string> items;
  items.reserve(entry.children.size());
  for (const Entry& child : entry.children) {
    items.push_back((is_list ? "" : toml_key(child.name) + " = ") + toml_value(child));
  }
  return fmt::format("{}{}{}", is_list ? '[' : '{', fmt::join(items, ", "), is_list ? ']' : '}');
}

std::string toml_table(const Entry& table, const std::string& prefix) {
  std::string values;
  std::string tables;
  for (const Entry& child : table.children) {
    const std::string key = toml_key(child.name);
    if (child.kind == Entry::Kind::table) {
      tables += fmt::format("\n[{}{}]\n{}", prefix, key, toml_table(child, prefix + key + "."));
    } else {
      values += fmt::format("{} = {}\n", key, toml_value(child));
    }
  }
  return values + tables;
}

}  // namespace

void Entry::refuse(const std::string& reason) const {
  throw Located(path.empty() ? fmt::format("{}: {}", place, reason)
                             : fmt::format("{}: {}: {}", place, path, reason));
}

void Entry::allow(const std::vector<std::string>& keys) const {
  for (const Entry& child : as_table(children.size())) {
    if (std::ranges::count(keys, child.name) == 0) {
      child.refuse("no such key here. " + suggestion(child.name, keys));
    }
  }
}

const Entry* Entry::find(const std::string& key) const {
  const auto found = std::ranges::find(children, key, &Entry::name);
  return found == children.end() ? nullptr : &*found;
}

const Entry& Entry::at(const std::string& key) const {
  if (const Entry* entry = find(key)) return *entry;
  refuse(fmt::format("\"{}\" is missing. `elsa example cavity` prints a whole case", key));
}

const std::vector<Entry>& Entry::as_table(std::size_t most) const {
  if (kind != Kind::table) refuse("expected a table of keys and values");
  if (children.size() > most) refuse(fmt::format("the limit is {} entries", most));
  return children;
}

const std::vector<Entry>& Entry::as_list(std::size_t fewest, std::size_t most) const {
  if (kind != Kind::list) refuse("expected a list in square brackets, as in [1, 0]");
  if (children.size() >= fewest && children.size() <= most) return children;
  refuse(fmt::format("expected {} entries, and found {}{}",
                     fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most),
                     children.size(),
                     std::ranges::any_of(children, &Entry::tight) && children.size() > most
                         ? ". Write decimals with a point, not a comma"
                         : ""));
}

const std::string& Entry::as_text() const {
  if (kind != Kind::text) refuse("expected text in quotes");
  return text;
}

bool Entry::as_switch() const {
  if (kind != Kind::other || (text != "true" && text != "false")) {
    refuse("expected true or false, without quotes");
  }
  return text == "true";
}

std::size_t Entry::as_one_of(const std::vector<std::string>& words) const {
  const auto found = std::ranges::find(words, as_text());
  if (found == words.end()) refuse(in_quotes(text) + " is not known. " + suggestion(text, words));
  return found - words.begin();
}

std::string to_toml(const Entry& root) { return toml_table(root, ""); }

}  // namespace elsa
