// One experiment for each theorem. Measuring and judging are apart, so that the measurement can be
// a make target of its own, and a test can show that the judge rejects bad data.
#pragma once

#include "apps/pages/finding.hpp"
#include "mhd/simulation.hpp"

namespace elsa {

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

Experiment contraction_experiment();
Experiment iterations_experiment();
Experiment balance_experiment();
Experiment conservation_experiment();
Experiment helicity_experiment();
Experiment order_experiment();
Experiment monolithic_experiment();
Experiment estimator_experiment();
Experiment dln_experiment();

inline std::vector<Experiment> all_experiments() {
  return {contraction_experiment(),  iterations_experiment(), balance_experiment(),
          conservation_experiment(), helicity_experiment(),   order_experiment(),
          monolithic_experiment(),   estimator_experiment(),  dln_experiment()};
}

}  // namespace elsa
