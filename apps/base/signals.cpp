#include "apps/base/signals.hpp"

#include <atomic>
#include <chrono>

namespace elsa {
namespace {

using Clock = std::chrono::steady_clock;
std::atomic<Clock::time_point> interrupted_at;
std::atomic<int> waiting_signal;

/// `timeout` sends its signal twice, to the process and to its group. That is one request.
void on_interrupt(int signal) {
  if (!is_interrupted()) interrupted_at = Clock::now();
  const bool is_urgent = signal == SIGINT || signal == SIGTERM;
  if (!is_urgent || Clock::now() < interrupted_at.load() + std::chrono::seconds(1)) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

bool is_interrupted() { return interrupted_at.load() != Clock::time_point(); }

void catch_interrupts() {
  for (const int signal : {SIGHUP, SIGPIPE}) {
    if (std::signal(signal, on_interrupt) == SIG_IGN) std::signal(signal, SIG_IGN);  // under nohup
  }
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) std::signal(signal, on_interrupt);
}

Undisturbed::Undisturbed() {
  struct sigaction wait{};
  wait.sa_handler = [](int signal) { waiting_signal = signal; };
  for (std::size_t k = 0; k < before_.size(); ++k)
    sigaction(stopping_signals[k], &wait, &before_[k]);
}

Undisturbed::~Undisturbed() {
  for (std::size_t k = 0; k < before_.size(); ++k)
    sigaction(stopping_signals[k], &before_[k], nullptr);
  if (const int signal = waiting_signal.exchange(0)) std::raise(signal);
}

}  // namespace elsa
