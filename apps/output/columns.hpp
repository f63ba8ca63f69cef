// The columns of history.csv.
#pragma once

#include "apps/base/csv.hpp"
#include "apps/case/case.hpp"
#include "apps/output/quantities.hpp"
#include "fem/quadrature.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {

/// What a step adds to the measures of its result. The row of the start has none.
struct StepFacts {
  long number = 0;
  std::optional<double> size = std::nullopt;
  std::optional<double> iterations = std::nullopt;
  std::optional<double> error_estimate = std::nullopt;
  std::optional<double> balance_residual = std::nullopt;
  std::optional<double> residual = std::nullopt;  ///< of a steady state
  std::complex<double> leading_rate = 0;          ///< of the modes
  bool is_judged = false;  ///< by the accuracy, so that its integrals are worth more work
};

struct ColumnName {
  std::string title;
  std::string symbol;
  bool is_of_solver = false;  ///< it says how the run went, and not what the flow did
};

/// A user's own column keeps its name.
ColumnName name_of_column(const std::string& column);

/// The columns that a case has asked for: its errors, its modes, and those of [output].
std::vector<std::string> own_columns(const Case& c);

/// In L².
double temperature_error(const Solution& solution, const TimedScalar& exact);

/// What a solution is held against, beside its values.
struct Details {
  Eigen::Matrix<double, 6, 2> gradient = Eigen::Matrix<double, 6, 2>::Zero();  ///< of u, then of b
  double p = NAN;
};
Details details_at(const Solution& solution, int cell, const QuadraturePoint& q);
Details exact_details(const Case& c, const Vector2& x, double t);

/// The L² errors of ∇u, ∇b and p; NaN where there is none. In a closed domain p has no level.
Vector3 errors_in_details(const Solution& solution,
                          const std::function<Details(const Vector2&)>& right);

/// A formula of the cells of one row, where `t` stands for `time`. Nothing if one of them is empty.
std::optional<double> value_of_columns(
    const Formula& formula, const std::function<std::optional<double>(const std::string&)>& cell);

class Columns {
 public:
  /// Keeps references to both.
  Columns(const Case& c, const Discretisation& d) : case_(c), meter_(d) {}

  /// Throws std::invalid_argument if a column of the case has another's name, or uses an unknown
  /// one. Unless `is_result`, the row is made only for that check, and its integrals are left
  /// empty.
  Record row(const Moment& moment, const StepFacts& facts, bool is_result = true);

  /// Those of the last row, if an accuracy governs the case.
  [[nodiscard]] const std::map<std::string, Integral>& integrals() const { return integrals_; }

 private:
  double integral(const std::string& name, const CellFunction& f, const Mesh& mesh, bool is_judged);
  Record standard_row(const Moment& moment, const StepFacts& facts);

  const Case& case_;
  InvariantMeter meter_;
  std::map<std::string, Integral> integrals_;
};

}  // namespace elsa
