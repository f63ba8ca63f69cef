// An Observer sees inside a step: its guess, its iterates, and the attempts that were rejected.
#pragma once

#include <functional>

#include "timestep/step.hpp"

namespace elsa {

/// Override what you want to see.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void on_guess(const Implicit& /*equation*/, const State& /*guess*/) {}
  virtual void on_iterate(int /*k*/, const State& /*z*/, const std::vector<double>& /*changes*/) {}

  /// For every attempt, before the history changes.
  virtual void on_decision(const History& /*history*/, const Step& /*step*/,
                           const Decision& /*decision*/) {}

  /// For every accepted step, which the history now ends with.
  virtual void on_step(const History& /*history*/, const Step& /*step*/,
                       const Decision& /*decision*/) {}
};

/// Calls a function after each accepted step.
class EachStep final : public Observer {
 public:
  using Function = std::function<void(const History&, const Step&, const Decision&)>;
  explicit EachStep(Function function) : function_(std::move(function)) {}
  void on_step(const History& history, const Step& step, const Decision& decision) override {
    function_(history, step, decision);
  }

 private:
  Function function_;
};

using Observers = std::vector<Observer*>;

}  // namespace elsa
