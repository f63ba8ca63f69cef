// Measures a run against the exact solution, as the paper does.
#pragma once

#include <optional>

#include "apps/base/csv.hpp"
#include "apps/paper/paper_test.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/simulation.hpp"

namespace elsa {

class ErrorLog {
 public:
  ErrorLog(const PaperTest& test, const Simulation& simulation, const Field& exact);

  /// The one that the simulation has just taken.
  void add_step();

  /// For a person, or as CSV.
  void print_summary() const;

 private:
  void write_row(const Errors& error);
  [[nodiscard]] Record summary() const;

  const PaperTest& test_;
  const Simulation& simulation_;
  const Discretisation& d_;
  const Field& exact_;
  Errors whole_;                ///< the largest so far
  std::optional<Errors> half_;  ///< only the midpoint rule has half steps
  std::optional<Energies> exact_energies_;
  bool has_rows_ = false;
};

}  // namespace elsa
