// Doubts about a result. Each is said once, on standard error, and kept for the page.
#pragma once

#include <map>
#include <string>

namespace elsa {

/// Only the first of each kind counts.
void warn(const std::string& kind, const std::string& text);

/// By their kinds.
const std::map<std::string, std::string>& warnings();

}  // namespace elsa
