// Ctrl-C, SIGTERM, a hang-up and SIGUSR1 ask a program to stop.
#pragma once

#include <array>
#include <csignal>

namespace elsa {

constexpr std::array stopping_signals{SIGINT, SIGTERM, SIGHUP, SIGUSR1};

/// From now on they and a closed pipe only set a flag, so that the program can finish its step.
/// Ctrl-C or SIGTERM again, a second or more later, ends it at once.
void catch_interrupts();
bool is_interrupted();

/// While this lives they wait, so that no file is left half written.
class Undisturbed {
 public:
  Undisturbed();
  ~Undisturbed();
  Undisturbed(const Undisturbed&) = delete;
  Undisturbed& operator=(const Undisturbed&) = delete;

 private:
  std::array<struct sigaction, stopping_signals.size()> before_{};
};

}  // namespace elsa
