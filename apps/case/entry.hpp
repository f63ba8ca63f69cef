// A value of a case file that knows where it came from, so that any complaint can say so.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "apps/base/files.hpp"
#include "apps/base/names.hpp"

namespace elsa {

struct Entry {
  enum class Kind : std::uint8_t { number, text, list, table, other };

  Kind kind = Kind::table;
  std::string name = {};   ///< its own key
  std::string path = {};   ///< with the keys above it: time.adaptive.tolerance
  std::string place = {};  ///< file and line
  double number = 0;
  std::string text = {};
  std::vector<Entry> children = {};  ///< in the order of the file
  bool tight = false;   ///< a whole number that follows another with only a comma between
  bool spaced = false;  ///< it follows another with more than a comma between

  /// Throws std::invalid_argument with the place, the key and the reason.
  [[noreturn]] void refuse(const std::string& reason) const;

  /// Checks that this is a table, with no key but these.
  void allow(const std::vector<std::string>& keys) const;

  [[nodiscard]] bool has(const std::string& key) const { return find(key) != nullptr; }
  [[nodiscard]] const Entry* find(const std::string& key) const;
  [[nodiscard]] const Entry& at(const std::string& key) const;  ///< refuses if it is missing

  [[nodiscard]] const std::vector<Entry>& as_table(std::size_t most) const;
  [[nodiscard]] const std::vector<Entry>& as_list(std::size_t fewest, std::size_t most) const;
  [[nodiscard]] const std::string& as_text() const;

  /// From this folder. One of Windows is refused, unless there is such a file.
  [[nodiscard]] Path as_path(const Path& folder) const;

  /// These take a missing key for an empty table, an empty list, and false.
  [[nodiscard]] std::span<const Entry> table_at(const std::string& key, std::size_t most) const;
  [[nodiscard]] std::span<const Entry> list_at(const std::string& key, std::size_t most) const;
  [[nodiscard]] bool is_on(const std::string& key) const;

  /// Whether a list is like [0,5, 1]: it has no decimal point, and two kinds of comma.
  [[nodiscard]] bool may_hold_decimal_comma() const;

  /// The index of this entry's text among the words.
  [[nodiscard]] std::size_t as_one_of(const std::vector<std::string>& words) const;

  /// Leaves the value alone if the key is missing.
  template <class Choice>
  void read_choice(const std::string& key, Choice& value) const {
    if (const Entry* entry = find(key))
      value = names(value)[entry->as_one_of(words_for(value))].second;
  }

  /// Runs a step that may complain, and makes the complaint one about this entry.
  template <class Action>
  auto blame(const Action& action) const {  // NOLINT(modernize-use-nodiscard): some only check
    try {
      return action();
    } catch (const Located&) {
      throw;
    } catch (const std::invalid_argument& error) {
      refuse(error.what());
    }
  }

  /// A complaint that has its place already.
  struct Located : std::invalid_argument {
    using std::invalid_argument::invalid_argument;
  };
};

// From the text of a case file to its entries, and back. Only document.cpp includes toml++.

constexpr std::size_t largest_case_file = 1'000'000;  ///< bytes

/// `source` names the text in messages.
Entry parse_document(std::string text, const std::string& source);

/// In the order of the file.
std::string to_toml(const Entry& root);

/// Applies one KEY=VALUE of --set. A value that is not TOML is taken as text, so needs no quotes.
void apply_setting(Entry& root, const std::string& setting);

/// The setting that takes a key or a table out of the case, for --unset.
inline std::string removal_of(const std::string& key) { return "!" + key; }

}  // namespace elsa
