// What every program does around its own work.
#pragma once

#include <functional>
#include <string>

#include "apps/base/command_line.hpp"

namespace elsa {

/// Runs the body and returns the exit status: 0, or 2 after std::invalid_argument (wrong input), or
/// 1 after any other exception (the run failed). The message goes to standard error.
int run_program(const std::string& name, const std::function<void()>& body);

/// --threads, --solver and --trace.
void add_common_flags(CommandLine& flags, SolverKind& solver, bool& trace);

/// reuse; but direct in a debug build, where there is less to step through.
SolverKind default_solver();

/// What to try after a StepFailure. `setting` spells a setting in the program's own way.
using Spelling = std::function<std::string(const std::string& setting, const std::string& value)>;
std::string advice_after_failure(const Physics& physics, const Method& method,
                                 const Spelling& setting);

/// A remark on standard error.
void note(const std::string& text);

std::string version();
double seconds_since_start();

}  // namespace elsa
