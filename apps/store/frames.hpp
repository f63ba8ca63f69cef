// What a run writes at its output times: a VTU file, and the rows of its lines and its spectrum.
#pragma once

#include "apps/case/probe_locator.hpp"
#include "apps/output/spectrum.hpp"
#include "apps/store/checkpoint.hpp"
#include "apps/store/growing_tables.hpp"

namespace elsa {

class Frames {
 public:
  Frames(const Case& c, const Discretisation& d, Path folder, const ProbeLocator& locator,
         GrowingTables& tables, RunState& state);

  /// How many rows each of its tables has by now.
  [[nodiscard]] std::map<std::string, long> row_counts() const;

  /// For each output time that the last step has passed, and for its end if it is the run's last.
  void write_passed(const Moment& now, bool is_last);

  void write(const Moment& moment);
  void write_series() const;

 private:
  const Case& case_;
  Path folder_;
  const ProbeLocator& locator_;
  GrowingTables& tables_;
  RunState& state_;
  std::optional<EnergySpectrum> spectrum_;
};

}  // namespace elsa
