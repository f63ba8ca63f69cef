#pragma once

#include <optional>
#include <string>

namespace elsa {

/// A finite decimal number that fills the whole text, spaces aside. The locale does not matter.
std::optional<double> parse_number(const std::string& text);

}  // namespace elsa
