#include "apps/base/program.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cfenv>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <set>

#include "apps/base/memory.hpp"
#include "fem/machine/threads.hpp"

#if defined(__GLIBC__) && !defined(ELSA_SANITIZE)
// As it is loaded, OpenBLAS starts a thread with a large buffer for each core, and under a memory
// limit it then hangs. Elsa needs none of them. That is before main, and before a setenv could
// last, so the programs answer its question themselves.
extern "C" char* getenv(
    const char* name) noexcept {  // NOLINT(readability-inconsistent-declaration-parameter-name)
  static std::array one{'1', '\0'};
  return std::string_view(name) == "OPENBLAS_NUM_THREADS" ? one.data() : secure_getenv(name);
}
#endif

namespace elsa {
namespace {

#ifdef ELSA_DEBUG
constexpr bool debug_build = true;
#else
constexpr bool debug_build = false;
#endif

/// In a debug build the first operation that makes a NaN stops the program, right where it happens.
void trap_first_nan() {
#ifdef __GLIBC__
  if (debug_build) feenableexcept(FE_INVALID);
#endif
}

int report(const std::string& name, const std::string& message, int status) {
  std::fflush(stdout);
  std::cerr << name << ": " << message << '\n';
  return status;
}

void use_threads(const std::string& count) {
  if (count != "1" && count != "2") throw std::invalid_argument("1 or 2");
  const std::string obstacle = set_thread_count(std::stoi(count));
  if (!obstacle.empty()) note("running on one thread, because " + obstacle);
}

}  // namespace

int run_program(const std::string& name, const std::function<void()>& body) {
  seconds_since_start();
  trap_first_nan();
  refuse_memory_beyond_the_machine();
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit is then an error like a full disk
  std::signal(SIGCHLD, SIG_DFL);  // if the caller ignores it, no child could be waited for
  try {
    body();
  } catch (const NothingLeftToDo&) {
    return 0;
  } catch (const std::invalid_argument& error) {
    return report(name, error.what(), 2);
  } catch (const std::bad_alloc&) {
    return report(name, "out of memory. Try a coarser mesh, or --threads 1", 1);
  } catch (const std::exception& error) {
    return report(name, error.what(), 1);
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    return report(name, "cannot write to standard output", 1);
  }
  return 0;
}

void add_common_flags(CommandLine& flags, SolverKind& solver, bool& trace) {
  flags.add("--threads", "1|2",
            debug_build ? "threads (default 1)" : "threads (default 2, or 1 on busy cores)",
            use_threads);
  flags.add_choice("--solver", solver, "keep old factors, or factorise at every iterate");
  flags.add_switch("--trace", trace, "print each iterate and each step decision");
}

SolverKind default_solver() { return debug_build ? SolverKind::direct : SolverKind::reuse; }

void say(const std::string& line) {
  const char* clear_progress = isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "";
  std::cerr << clear_progress << line << '\n';
}

void note(const std::string& text) { say("note: " + text); }

void tell(const Doubt& doubt) {
  static std::set<std::string> told;
  if (!told.insert(doubt.topic).second) return;
  say((doubt.kind == Doubt::Kind::warning ? "warning: " : "note: ") + doubt.text);
}

void try_to_draw(const std::function<void()>& draw) {
  try {
    draw();
  } catch (const std::exception& error) {
    tell({Doubt::Kind::note, "pictures",
          fmt::format("some pictures are missing: {}", error.what())});
  }
}

std::string version() { return ELSA_VERSION; }

double seconds_since_start() {
  static const auto start = std::chrono::steady_clock::now();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace elsa
