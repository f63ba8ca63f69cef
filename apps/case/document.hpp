// From the text of a case file to its entries, and back. Only this file's source includes toml++.
#pragma once

#include "apps/case/entry.hpp"

namespace elsa {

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
