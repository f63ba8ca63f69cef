// The observers that flags ask for: --trace, or else a bar of progress; and --dump.
#pragma once

#include <memory>

#include "apps/base/progress.hpp"
#include "apps/trace/dump.hpp"
#include "apps/trace/trace.hpp"

namespace elsa {

struct Spectators {
  /// There are none without a simulation.
  Spectators(const Simulation* simulation, double end, bool trace, const Path& dump_folder) {
    if (simulation == nullptr) return;
    if (trace) {
      owned.push_back(std::make_unique<Trace>(*simulation));
    } else {
      owned.push_back(std::make_unique<Progress>(simulation->time(), end));
    }
    if (!dump_folder.empty()) owned.push_back(std::make_unique<Dump>(*simulation, dump_folder));
    for (const auto& observer : owned) all.push_back(observer.get());
  }

  std::vector<std::unique_ptr<Observer>> owned;
  Observers all;
};

}  // namespace elsa
