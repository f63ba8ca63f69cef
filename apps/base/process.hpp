// Runs another program, with no shell between.
#pragma once

#include <optional>
#include <vector>

#include "apps/base/files.hpp"

namespace elsa {

/// The descriptors that a process gets as its standard streams.
struct Streams {
  int in = 0;
  int out = 1;
  int err = 2;
  bool is_own_group = false;  ///< so that a signal to the caller's group does not reach it
};

/// Its process number, or nothing if it cannot be started.
std::optional<pid_t> start_process(std::vector<std::string> words, Streams streams);

/// Waits for its exit status, which is -1 if it has none. Its standard output is dropped.
int run_process(const std::vector<std::string>& words);

}  // namespace elsa
