// Puts each theorem of the paper to the test, and prints what was predicted beside what was
// measured.
//
//   elsa-theorems contraction --n 16
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "apps/base/memory.hpp"
#include "apps/base/program.hpp"
#include "apps/paper/theorems/experiments.hpp"

namespace elsa {
namespace {

void run(int argc, char** argv) {
  std::vector<Experiment> chosen = all_experiments();
  std::vector<std::string> names;
  names.reserve(chosen.size());
  for (const Experiment& experiment : chosen) names.push_back(experiment.name);
  const std::string choices = fmt::format("one of {}", fmt::join(names, ", "));

  Settings settings{.solver = default_solver()};
  bool csv = false;
  CommandLine flags("elsa-theorems", "One experiment for each theorem of the paper.",
                    "  elsa-theorems                        all of them\n"
                    "  elsa-theorems contraction --n 16     one, on a finer mesh\n"
                    "  elsa-theorems conservation --csv     its measurements, step by step");
  flags.add("EXPERIMENT", "", choices + " (default all)", [&](const std::string& name) {
    std::erase_if(chosen, [&](const Experiment& experiment) { return experiment.name != name; });
    if (chosen.empty()) throw std::invalid_argument(choices);
  });
  flags.add_integer("--n", settings.n, 4, 1000, "cells per side");
  flags.add_integer("--steps", settings.steps, 2, 1'000'000, "of the conservation experiment");
  flags.add_switch("--csv", csv, "print the measurements of one experiment, and nothing else");
  add_common_flags(flags, settings.solver, settings.trace);
  flags.parse(argc, argv);
  if (csv && chosen.size() > 1)
    throw std::invalid_argument("--csv needs an experiment: " + choices);
  const Problem in_2_5d{.mesh = {}, .physics = {}, .components = 3};
  check_memory(estimate_memory(32.0 * settings.n * settings.n, {}, in_2_5d));

  if (csv) {
    fmt::print("{}", to_csv(chosen[0].measure(settings)));
    return;
  }
  fmt::print("{0} × {0} cells and the {1} solver, unless an experiment needs another.\n\n",
             settings.n, name_of(settings.solver));
  bool all_agree = true;
  for (const Experiment& experiment : chosen) {
    const Finding finding = experiment.judge(experiment.measure(settings));
    fmt::print("{}", to_text(finding));
    std::fflush(stdout);
    all_agree &= finding.agrees;
  }
  if (!all_agree) throw std::runtime_error("a measurement differs from its prediction");
}

}  // namespace
}  // namespace elsa

int main(int argc, char** argv) {
  return elsa::run_program("elsa-theorems", [&] { elsa::run(argc, argv); });
}
