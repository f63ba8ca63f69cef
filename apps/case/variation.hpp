// One key of a case, and the values that a sweep gives it.
#pragma once

#include <string>
#include <vector>

namespace elsa {

struct Variation {
  std::string key;
  std::vector<std::string> values;

  /// The last word of the key.
  [[nodiscard]] std::string name() const { return key.substr(key.rfind('.') + 1); }

  /// Such as Ha=10. It depends on nothing but the value, and means nothing to a shell.
  [[nodiscard]] std::string folder_for(const std::string& value) const;
};

/// From KEY=A,B,C. A comma within brackets or quotes is part of a value.
Variation parse_variation(const std::string& text);

}  // namespace elsa
