#include "timestep/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace elsa {

Stage Iteration::solve(const Implicit& equation, State guess) {
  Stage stage = begin(equation, guess);
  State lagged = std::move(guess);
  for (int k = 1; k <= options_.max_iterations; ++k) {
    sweep(lagged, stage);                      // (5)
    if (stage.change <= options_.tolerance) {  // (6)
      accept(stage);
      break;
    }
    if (std::isnan(stage.change)) break;
    lagged = options_.acceleration ? options_.acceleration(k, lagged, stage.z) : stage.z;
  }
  return stage;
}

Stage Iteration::sweep_once(const Implicit& equation, const State& guess) {
  Stage stage = begin(equation, guess);
  sweep(guess, stage);
  if (!std::isnan(stage.change)) accept(stage);
  return stage;
}

Stage Iteration::begin(const Implicit& equation, const State& guess) {
  system_.prepare(equation);
  for (Observer* observer : observers_) observer->on_guess(equation, guess);
  return {equation.t, equation.theta, guess};
}

void Iteration::sweep(const State& lagged, Stage& stage) {
  stage.z = system_.sweep(lagged);
  ++stage.iterations;
  const std::vector<double> changes = system_.changes(stage.z, lagged);  // ‖z − lagged‖ / ‖z‖
  const double sum = sum_of_changes(changes);  // a maximum could hide a NaN
  stage.change = std::isnan(sum) ? sum : options_.stopping_rule(changes);
  for (Observer* observer : observers_) observer->on_iterate(stage.iterations, stage.z, changes);
}

void Iteration::accept(Stage& stage) {
  // A rough sweep leaves an error in proportion to the change that it made.
  system_.finish(stage.z, options_.tolerance / std::max(stage.change, options_.tolerance));
  stage.converged = true;
}

double largest_change(const std::vector<double>& changes) { return std::ranges::max(changes); }

double sum_of_changes(const std::vector<double>& changes) {
  return std::accumulate(changes.begin(), changes.end(), 0.0);
}

}  // namespace elsa
