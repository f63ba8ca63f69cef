#include "apps/common/warnings.hpp"

#include <unistd.h>

#include <iostream>

namespace elsa {
namespace {

std::map<std::string, std::string> given;

}  // namespace

void warn(const std::string& kind, const std::string& text) {
  if (!given.emplace(kind, text).second) return;
  const char* clear_progress = isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "";
  std::cerr << clear_progress << "warning: " << text << '\n';
}

const std::map<std::string, std::string>& warnings() { return given; }

}  // namespace elsa
