#include <fmt/format.h>
#include <unistd.h>

#include <iostream>

#include "apps/base/program.hpp"
#include "apps/trace/spectators.hpp"

namespace elsa {
namespace {

constexpr const char* clear_line = "\r\033[K";

std::string duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

class Progress final : public Observer {
 public:
  Progress(double start, double end, Label label)
      : label_(std::move(label)), start_(start), end_(end) {}

  ~Progress() override {
    if (on_terminal_ && share_shown_ > 0) std::cerr << clear_line;
  }

  void on_step(const History& history, const Step& step, const Decision& /*decision*/) override {
    const double now = seconds_since_start();
    const double share = (step.end.t - start_) / (end_ - start_);
    const bool due = on_terminal_
                         ? now > last_shown_ + 0.1
                         : now > last_shown_ + 5 && share >= share_shown_ + 0.2 && share < 1;
    if (!due) return;
    last_shown_ = now;
    share_shown_ = share;

    const std::string line =
        fmt::format("{:3.0f}%  {}step {}, t = {:.6g}, {} left", 100 * share, label_ ? label_() : "",
                    history.steps, step.end.t, duration((now - began_) * (1 - share) / share));
    if (on_terminal_) {
      const std::string bar(static_cast<std::size_t>(24 * share), '#');
      std::cerr << fmt::format("{}[{:<24}] {}", clear_line, bar, line);
    } else {
      std::cerr << "  " << line << '\n';
    }
  }

 private:
  Label label_;
  double start_;
  double end_;
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  double began_ = seconds_since_start();
  double last_shown_ = began_;
  double share_shown_ = 0;
};

}  // namespace

std::unique_ptr<Observer> make_progress(double start, double end, Label label) {
  return std::make_unique<Progress>(start, end, std::move(label));
}

}  // namespace elsa
