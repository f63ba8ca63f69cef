// What the lessons' programs share.
#pragma once

#include <fmt/format.h>

#include "apps/base/program.hpp"
#include "apps/draw/picture.hpp"
#include "apps/draw/plot.hpp"

namespace elsa {

/// Where the pictures go.
inline Path lesson_folder() {
  std::filesystem::create_directories("lesson-out");
  return "lesson-out";
}

/// Reads the flags, and runs the experiment. A failure becomes a message and an exit status.
inline int run_lesson(CommandLine& flags, int argc, char** argv,
                      const std::function<void()>& experiment) {
  return run_program(Path(argv[0]).filename(), [&] {
    flags.parse(argc, argv);
    experiment();
  });
}

}  // namespace elsa
