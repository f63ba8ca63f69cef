// `mark 3.1` marks one exercise. apps/course/course/compiling.py links it with the student's code.
#include <execinfo.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>

#include "apps/course/marks/elements.hpp"
#include "apps/course/marks/flows.hpp"
#include "apps/course/marks/method.hpp"

namespace {

// None is 0 or 1, so that a student's call of exit is no verdict.
constexpr int right_status = 100;
constexpr int wrong_status = 101;
constexpr int stopped_status = 102;

void print_stack(int signal) {
  constexpr std::string_view late = "out of time\n";
  if (signal == SIGXCPU) std::ignore = write(STDERR_FILENO, late.data(), late.size());
  std::array<void*, 40> calls{};
  const int count = backtrace(calls.data(), static_cast<int>(calls.size()));
  backtrace_symbols_fd(calls.data(), count, STDERR_FILENO);
  _exit(stopped_status);
}

void watch_for_stops() {
  std::array<void*, 1> first{};
  backtrace(first.data(), 1);              // its first call allocates, which a handler must not
  static std::array<char, 1 << 17> spare;  // an endless recursion leaves no stack for the handler
  stack_t stack{};
  stack.ss_sp = spare.data();
  stack.ss_size = spare.size();
  sigaltstack(&stack, nullptr);
  struct sigaction action{};
  action.sa_handler = print_stack;
  action.sa_flags = SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGXCPU})
    sigaction(signal, &action, nullptr);
  const rlimit memory{2UL << 30, 2UL << 30};  // an endless loop may fill a vector
  setrlimit(RLIMIT_DATA, &memory);
  std::set_new_handler([] { print_stack(SIGXCPU); });
}

}  // namespace

int main(int /*argc*/, char** argv) {
  watch_for_stops();
  try {
    std::map<std::string, std::string (*)()> exercises;
    exercises.insert(marks::elements.begin(), marks::elements.end());
    exercises.insert(marks::flows.begin(), marks::flows.end());
    exercises.insert(marks::method.begin(), marks::method.end());
    std::puts(exercises.at(argv[1])().c_str());
    return right_status;
  } catch (const std::exception& miss) {
    std::puts(miss.what());
    return wrong_status;
  }
}
