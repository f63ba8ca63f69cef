// The fields at one time, as rows for probes and lines, and as a file for ParaView.
#pragma once

#include "apps/case/case.hpp"
#include "apps/common/csv.hpp"
#include "fem/locate.hpp"

namespace elsa {

class Snapshot {
 public:
  /// The pressure is empty at the start of a run. Keeps references to all its arguments.
  Snapshot(const Discretisation& d, const Locator& locator, const Level& level,
           const Vector& pressure);

  [[nodiscard]] Table probe_rows(const std::vector<Vector2>& points) const;

  /// With the distance along the line, and the exact fields if there are any.
  [[nodiscard]] Table line_rows(const Line& line, const Field& exact) const;

  [[nodiscard]] std::string vtu() const;

 private:
  void add_fields(Record& row, const std::string& prefix,
                  const std::optional<ElsasserValue>& z) const;

  const Discretisation& d_;
  const Locator& locator_;
  const Level& level_;
  const Vector& pressure_;
};

}  // namespace elsa
