// Numbers from text, read the same way under every locale.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace elsa {

/// A finite decimal number that fills the whole text, spaces aside.
std::optional<double> parse_number(const std::string& text);

std::vector<std::string> split(const std::string& text, char separator);

}  // namespace elsa
