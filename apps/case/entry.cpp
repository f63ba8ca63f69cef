#include "apps/case/entry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/base/text.hpp"

namespace elsa {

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

Path Entry::as_path(const Path& folder) const {
  const bool has_drive = as_text().size() > 2 && text[1] == ':';
  if ((has_drive || text.find_first_of("\\\b\f\n\r\t") != std::string::npos) &&
      !exists(folder / text))
    refuse(
        "this is a path of Windows. Write it with /, not with backslashes, and from the case's "
        "folder");
  return folder / text;
}

std::span<const Entry> Entry::table_at(const std::string& key, std::size_t most) const {
  return has(key) ? at(key).as_table(most) : std::span<const Entry>();
}

std::span<const Entry> Entry::list_at(const std::string& key, std::size_t most) const {
  return has(key) ? at(key).as_list(0, most) : std::span<const Entry>();
}

bool Entry::is_on(const std::string& key) const {
  if (!has(key)) return false;
  const Entry& entry = at(key);
  if (entry.kind != Kind::other || (entry.text != "true" && entry.text != "false"))
    entry.refuse("expected true or false, without quotes");
  return entry.text == "true";
}

std::size_t Entry::as_one_of(const std::vector<std::string>& words) const {
  const auto found = std::ranges::find(words, as_text());
  if (found == words.end()) refuse(in_quotes(text) + " is not known. " + suggestion(text, words));
  return found - words.begin();
}

bool Entry::may_hold_decimal_comma() const {
  const auto has_point = [](const Entry& e) { return e.number != std::round(e.number); };
  return std::ranges::any_of(children, &Entry::tight) &&
         std::ranges::any_of(children, &Entry::spaced) && std::ranges::none_of(children, has_point);
}

}  // namespace elsa
