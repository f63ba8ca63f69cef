// The values of --vary.
#include "apps/base/text.hpp"
#include "apps/commands/sweep.hpp"

namespace elsa {
namespace {

std::vector<std::string> split_values(const std::string& text) {
  std::vector<std::string> values(1);
  int depth = 0;
  char quote = 0;
  for (const char c : text) {
    if (quote != 0) {
      quote = c == quote ? '\0' : quote;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == ',' && depth == 0) {
      values.emplace_back();
      continue;
    } else {
      depth += static_cast<int>(std::ranges::count(std::string("([{"), c) -
                                std::ranges::count(std::string(")]}"), c));
    }
    values.back() += c;
  }
  std::ranges::transform(values, values.begin(), trimmed);
  return values;
}

}  // namespace

std::string Variation::folder_for(const std::string& value) const {
  const std::string whole = fmt::format("{}={}", name(), value);
  std::string plain = whole.substr(0, 60);
  std::ranges::replace_if(plain, [](char c) { return !is_alnum_or(c, "=.+-_"); }, '_');
  if (plain == whole) return plain;
  unsigned mark = 0;  // keeps 1/2 and 1*2 apart
  for (const unsigned char c : whole) mark = 131 * mark + c;
  return fmt::format("{}-{:04x}", plain, mark % 65521);
}

Variation parse_variation(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0)
    throw std::invalid_argument("--vary needs a key and its values, as in parameters.Ha=1,10,100");
  Variation variation{trimmed(text.substr(0, equals)), split_values(text.substr(equals + 1))};
  if (variation.values.size() > most_values)
    throw std::invalid_argument(fmt::format("--vary: the limit is {} values", most_values));
  std::vector<std::string> folders;
  for (const std::string& value : variation.values) {
    if (value.empty()) throw std::invalid_argument("--vary: one of the values is empty");
    if (std::ranges::count(folders, variation.folder_for(value)) > 0)
      throw std::invalid_argument(
          fmt::format("--vary: {} is given twice. Write decimals with a point", in_quotes(value)));
    folders.push_back(variation.folder_for(value));
  }
  return variation;
}

}  // namespace elsa
