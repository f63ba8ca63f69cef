// Splits a formula into its numbers, names and signs.
#pragma once

#include <string>
#include <vector>

namespace elsa {

/// Accepts ** for ^, and the signs that text copied from a paper has. The last token is "", for the
/// end. Throws std::invalid_argument for a sign that no formula has, and for text over the limits.
std::vector<std::string> tokenise(const std::string& formula);

bool is_name(const std::string& token);
bool is_valid_name(const std::string& name);

}  // namespace elsa
