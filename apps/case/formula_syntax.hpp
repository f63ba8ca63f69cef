// What a formula may look like. muParser would silently give some mistakes another meaning.
#pragma once

#include <string>
#include <vector>

namespace elsa {

struct Token {
  std::string text;
  bool is_name = false;
  bool is_call = false;  ///< a name before an opening bracket
};

/// Accepts ** for ^, and the signs that text copied from a paper has. Throws std::invalid_argument
/// for a decimal comma, a lone =, a chain such as 0 < x < 1, and text over the limits.
std::vector<Token> tokenise(const std::string& formula);

bool is_valid_name(const std::string& name);

}  // namespace elsa
