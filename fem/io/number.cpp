#include "fem/io/number.hpp"

#include <cmath>
#include <locale>
#include <sstream>

namespace elsa {

std::optional<double> parse_number(const std::string& text) {
  if (text.find_first_not_of("0123456789+-.eE \t") != std::string::npos) return std::nullopt;
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  double value = 0;
  std::string rest;
  if (!(in >> value) || in >> rest || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace elsa
