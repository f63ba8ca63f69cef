// Measures a run against the exact solution, as the paper does.
#pragma once

#include <optional>

#include "apps/paper/paper_test.hpp"
#include "mhd/measures.hpp"

namespace elsa {

class ErrorWatch final : public Observer {
 public:
  ErrorWatch(const PaperTest& test, const Discretisation& d, const Field& exact);

  void on_step(const History& history, const Step& step, const Decision& decision) override;
  [[nodiscard]] bool wants_stop() const override { return stop_; }

  /// The largest so far. Only the midpoint schemes have half steps.
  [[nodiscard]] const Errors& whole_step_errors() const { return whole_; }
  [[nodiscard]] const std::optional<Errors>& half_step_errors() const { return half_; }

  [[nodiscard]] double energy_error(const Level& level) const;

 private:
  void write_row(const History& history, const Step& step, const Decision& decision,
                 const Errors& error);

  const PaperTest& test_;
  const Discretisation& d_;
  const Field& exact_;
  Errors whole_;
  std::optional<Errors> half_;
  std::optional<Energies> exact_energies_;
  bool stop_ = false;
  bool has_rows_ = false;
};

}  // namespace elsa
