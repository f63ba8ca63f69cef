// Emscripten's C++ library cannot yet read a double with from_chars. Its only locale is "C".
#pragma once

#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <string>

namespace std {

inline from_chars_result from_chars(const char* first, const char* last, double& value,
                                    chars_format /*any*/ = chars_format::general) {
  std::string text(first, last);
  text.resize(std::min(text.find_first_of("xX \t\n"), text.starts_with('+') ? 0 : text.size()));
  char* end = nullptr;
  errno = 0;
  value = std::strtod(text.c_str(), &end);
  const errc error = end == text.data() ? errc::invalid_argument
                     : errno == ERANGE  ? errc::result_out_of_range
                                        : errc();
  return {first + (end - text.data()), error};
}

}  // namespace std
