// Bytes as text, by RFC 4648.
#pragma once

#include <optional>
#include <string>

namespace elsa::internal {

std::string to_base64(std::string_view bytes);

/// Nothing if the text has any other character.
std::optional<std::string> from_base64(std::string_view text);

}  // namespace elsa::internal
