#pragma once

#include <string>

namespace elsa {

/// Text that stays text in XML and HTML, between tags or in a quoted attribute.
std::string escape_xml(const std::string& text);

}  // namespace elsa
