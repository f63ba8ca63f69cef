// The observers that flags ask for.
#pragma once

#include <memory>

#include "apps/base/files.hpp"
#include "mhd/simulation.hpp"

namespace elsa {

/// --trace: the algorithm tells what it does, with the equation numbers of notes/method.md.
std::unique_ptr<Observer> make_trace(const Simulation& simulation);

/// Words that go before the step's number.
using Label = std::function<std::string()>;

/// On standard error: a bar with the time left on a terminal, a few plain lines otherwise.
std::unique_ptr<Observer> make_progress(double start, double end, Label label = nullptr);

/// --dump: writes out the first step, to be taken apart in Octave or SciPy. The folder must be new
/// or empty.
std::unique_ptr<Observer> make_dump(const Simulation& simulation, const Path& folder);

/// A trace or else progress, and any dump. There are none without a simulation.
struct Spectators {
  Spectators(const Simulation* simulation, double end, bool trace, const Path& dump_folder,
             const Label& label = nullptr) {
    if (simulation == nullptr) return;
    owned.push_back(trace ? make_trace(*simulation)
                          : make_progress(simulation->time(), end, label));
    if (!dump_folder.empty()) owned.push_back(make_dump(*simulation, dump_folder));
    for (const auto& observer : owned) all.push_back(observer.get());
  }

  std::vector<std::unique_ptr<Observer>> owned;
  Observers all;
};

}  // namespace elsa
