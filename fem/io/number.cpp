#include "fem/io/number.hpp"

#include <charconv>
#include <cmath>

namespace elsa {

std::optional<double> parse_number(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string::npos) return std::nullopt;
  const bool has_plus = text[first] == '+' && text[first + 1] != '-';
  const char* end = text.data() + text.find_last_not_of(" \t") + 1;
  double value = 0;
  const auto [rest, error] = std::from_chars(text.data() + first + (has_plus ? 1 : 0), end, value);
  const bool underflows =
      error == std::errc::result_out_of_range && text.find('-', first + 1) != std::string::npos;
  if (rest != end || (error != std::errc() && !underflows) || !std::isfinite(value))
    return std::nullopt;
  return value;
}

}  // namespace elsa
