#pragma once

#include <locale>
#include <ostream>

namespace elsa::internal {

/// With 17 digits and a decimal point, whatever the locale.
inline void write_numbers_exactly(std::ostream& out) {
  out.imbue(std::locale::classic());
  out.precision(17);
}

}  // namespace elsa::internal
