// One experiment for each theorem. Measuring and judging are apart, so that the measurement can be
// a make target of its own, and a test can show that the judge rejects bad data.
#pragma once

#include "apps/base/text.hpp"
#include "apps/draw/plot.hpp"
#include "mhd/simulation.hpp"

namespace elsa {

/// A claim of the paper, and what a run found. The verdict is worked out from the run's data.
struct Finding {
  std::string title;
  std::string see;    ///< what the table and plots show
  std::string claim;  ///< what the paper found or proved
  std::string measured = {};
  bool agrees = true;
  std::string command = {};
  TextTable table = {};  ///< without rows, there is none
  std::vector<Plot> plots = {};
  bool is_judged = true;

  [[nodiscard]] std::string verdict() const {
    if (!agrees) return "We differ. " + measured;
    return (is_judged ? "We agree. " : "Not judged in full. ") + measured;
  }
};

std::string to_text(const Finding& finding);

struct Settings {
  int n = 8;         ///< cells per side
  int steps = 1000;  ///< of the conservation experiment
  SolverKind solver = SolverKind::reuse;
  bool trace = false;
};

struct Experiment {
  std::string name;
  Table (*measure)(const Settings&);
  Finding (*judge)(const Table&);
};

extern const Experiment contraction_experiment, iterations_experiment, balance_experiment,
    conservation_experiment, helicity_experiment, order_experiment, monolithic_experiment,
    estimator_experiment, dln_experiment;

inline std::vector<Experiment> all_experiments() {
  return {contraction_experiment,  iterations_experiment, balance_experiment,
          conservation_experiment, helicity_experiment,   order_experiment,
          monolithic_experiment,   estimator_experiment,  dln_experiment};
}

// What the experiments share.

/// The unit square with u = b = 0 on its walls, as the theorems ask.
Problem closed_box(int n, const Physics& physics);

/// One eddy in u and two in b, discretely divergence-free.
History eddies(const Discretisation& d);

/// The ends of `count` steps from 0 to `end`, whose lengths vary at random by a factor of ten.
std::vector<double> random_times(int count, double end, unsigned seed);

/// The paper's, with this solver and tolerance.
Method pim(SolverKind solver, double tolerance = 1e-6);

/// Steps from the start to each of the times, and calls `each_step` after every step.
void run_steps(const Settings& settings, Simulation& simulation, const History& start,
               const std::vector<double>& times, const std::function<void(const Step&)>& each_step);

/// The rows, grouped by the text in one column, in the order of first appearance.
std::vector<std::pair<std::string, Table>> group_by(const Table& table, const std::string& name);

/// The largest absolute value in a column.
double largest(const Table& table, const std::string& name);

}  // namespace elsa
