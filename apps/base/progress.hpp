// Progress, on standard error: a bar with the time left on a terminal, a few plain lines otherwise.
#pragma once

#include "timestep/observer.hpp"

namespace elsa {

class Progress final : public Observer {
 public:
  Progress(double start, double end);
  ~Progress() override;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void on_step(const History& history, const Step& step, const Decision& decision) override;

 private:
  double start_;
  double end_;
  bool on_terminal_;
  double began_;  ///< in seconds
  double last_shown_;
  double share_shown_ = 0;
};

}  // namespace elsa
