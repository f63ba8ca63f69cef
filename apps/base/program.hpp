// What every program does around its own work.
#pragma once

#include <functional>
#include <string>

#include "apps/base/command_line.hpp"
#include "apps/base/doubts.hpp"
#include "apps/base/signals.hpp"

namespace elsa {

/// Runs the body and returns the exit status: 0, or 2 after std::invalid_argument (wrong input), or
/// 1 after any other exception (the run failed). The message goes to standard error.
int run_program(const std::string& name, const std::function<void()>& body);

/// --threads, --solver and --trace.
void add_common_flags(CommandLine& flags, SolverKind& solver, bool& trace);

/// reuse; but direct in a debug build, where there is less to step through.
SolverKind default_solver();

/// On standard error, in place of any bar of progress.
void say(const std::string& line);
void note(const std::string& text);

/// As a warning or a note, and only the first of each topic.
void tell(const Doubt& doubt);

/// A picture never stops a program: if it fails, that is a note.
void try_to_draw(const std::function<void()>& draw);

std::string version();
double seconds_since_start();

}  // namespace elsa
