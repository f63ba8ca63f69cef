#pragma once

#include "apps/base/csv.hpp"

namespace elsa {

/// A copy with one value changed.
inline Record with(const Record& record, const std::string& changed, double value) {
  Record copy;
  for (const std::string& name : record.names())
    name == changed ? copy.add(name, value) : copy.add(name, record.text(name));
  return copy;
}

}  // namespace elsa
