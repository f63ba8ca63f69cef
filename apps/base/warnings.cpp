#include "apps/base/warnings.hpp"

#include <unistd.h>

#include <iostream>

namespace elsa {
namespace {

std::map<std::string, std::string> given;

void say_once(const std::string& key, const char* heading, const std::string& text) {
  if (given.emplace(key, text).second) say(heading + text);
}

}  // namespace

void say(const std::string& line) {
  const char* clear_progress = isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "";
  std::cerr << clear_progress << line << '\n';
}

void warn(const std::string& kind, const std::string& text) {
  say_once("warning " + kind, "warning: ", text);
}

void remark(const std::string& kind, const std::string& text) {
  say_once("remark " + kind, "note: ", text);
}

void try_to_draw(const std::function<void()>& draw) {
  try {
    draw();
  } catch (const std::exception& error) {
    remark("pictures", std::string("some pictures are missing: ") + error.what());
  }
}

const std::map<std::string, std::string>& all_said() { return given; }

}  // namespace elsa
