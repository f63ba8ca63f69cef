// Runs programs side by side, as many as there is room for.
#pragma once

#include <functional>
#include <vector>

#include "apps/base/files.hpp"

namespace elsa {

struct Job {
  std::vector<std::string> command;
  Path log;  ///< gets both of its streams
  double bytes = 0;
};

struct Room {
  int jobs = 1;
  double bytes = 0;  ///< a job that needs more runs alone
};

/// Starts them in their order, and reports each as it ends. After an interrupt it asks those that
/// are running to stop, and starts no more.
void run_jobs(const std::vector<Job>& jobs, Room room,
              const std::function<void(std::size_t job, bool succeeded)>& report);

}  // namespace elsa
