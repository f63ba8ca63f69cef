// What `elsa converge` has found on each level.
#pragma once

#include <complex>

#include "apps/base/csv.hpp"
#include "apps/case/case.hpp"
#include "apps/commands/commands.hpp"
#include "mhd/solution.hpp"

namespace elsa {

struct Solved {
  double step = 0;
  double size = 0;  ///< of the cells
  Solution end = {};
  Vector6 errors = Vector6::Constant(NAN);  ///< of u, b, T, ∇u, ∇b and p
  Record columns = {};
  std::complex<double> leading_rate = 0;
};

/// Prints the errors and the rates, and writes them with their plots.
void report_convergence(std::vector<Solved> results, const Case& c, const Request& request);

}  // namespace elsa
