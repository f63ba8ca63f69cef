// The rows of history.csv.
#pragma once

#include "apps/case/case.hpp"
#include "apps/common/csv.hpp"
#include "mhd/flux_function.hpp"

namespace elsa {

/// Every column that history.csv can have, the user's integrals aside.
const std::vector<std::string>& standard_columns();

/// What a step adds to the measures of its result. The row of the start has none.
struct StepFacts {
  std::optional<double> size = std::nullopt;
  std::optional<double> iterations = std::nullopt;
  std::optional<double> error_estimate = std::nullopt;
  std::optional<double> balance_residual = std::nullopt;
};

class HistoryTable {
 public:
  HistoryTable(const Case& c, const Discretisation& d) : case_(c), d_(d), meter_(d) {}

  Record row(const History& history, const StepFacts& facts);

 private:
  void add_integrals(Record& row, const Vector& u, const Vector& b, double t) const;

  const Case& case_;
  const Discretisation& d_;
  InvariantMeter meter_;
};

}  // namespace elsa
