// The quantities of one moment, as rows for probes and lines, and as a file for ParaView.
#pragma once

#include "apps/case/case.hpp"
#include "apps/case/probe_locator.hpp"
#include "apps/common/csv.hpp"
#include "apps/output/quantities.hpp"

namespace elsa {

Table probe_rows(const Moment& moment, const ProbeLocator& locator,
                 const std::vector<Vector2>& points);

/// With the distance along the line, and the exact fields if there are any.
Table line_rows(const Moment& moment, const ProbeLocator& locator, const Line& line,
                const Field& exact);

std::string to_vtu(const Moment& moment);

}  // namespace elsa
