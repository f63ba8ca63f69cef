// Solves a step's implicit equation by repeating the system's sweep.
#pragma once

#include <functional>

#include "timestep/observer.hpp"

namespace elsa {

/// Makes one δ of the groups' relative changes.
using StoppingRule = std::function<double(const std::vector<double>& changes)>;
double largest_change(const std::vector<double>& changes);  ///< equation (6)
double sum_of_changes(const std::vector<double>& changes);  ///< as in the paper's Hartmann table

/// Chooses what sweep k + 1 starts from, given that sweep k turned `lagged` into `z`.
using NextIterate = std::function<State(int k, const State& lagged, const State& z)>;

struct IterationOptions {
  double tolerance = 1e-6;
  int max_iterations = 200;
  StoppingRule stopping_rule = largest_change;
  NextIterate acceleration = nullptr;  ///< none: the next sweep starts from z
};

class Iteration {
 public:
  Iteration(System& system, IterationOptions options, Observers observers = {})
      : system_(system), options_(std::move(options)), observers_(std::move(observers)) {}

  /// Sweeps until the iterates stand still.
  Stage solve(const Implicit& equation, State guess);

  /// One sweep, for the linearly implicit schemes.
  Stage sweep_once(const Implicit& equation, const State& guess);

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const Observers& observers() const { return observers_; }

 private:
  Stage begin(const Implicit& equation, const State& guess);
  void sweep(const State& lagged, Stage& stage);
  void accept(Stage& stage);

  System& system_;
  IterationOptions options_;
  Observers observers_;
};

}  // namespace elsa
