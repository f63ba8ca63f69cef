// The quantities of one moment, as rows for probes and lines, and as a file for ParaView.
#pragma once

#include "apps/base/csv.hpp"
#include "apps/case/case.hpp"
#include "apps/case/probe_locator.hpp"
#include "apps/output/quantities.hpp"
#include "fem/io/vtu.hpp"

namespace elsa {

Table probe_rows(const Moment& moment, const ProbeLocator& locator,
                 const std::vector<Vector2>& points);

/// With the distance along the line, and the exact fields if there are any.
Table line_rows(const Moment& moment, const ProbeLocator& locator, const Line& line, const Case& c);

std::vector<NamedField> nodal_fields(const Moment& moment);
std::string to_vtu(const Moment& moment);

/// From a file that to_vtu has made. A pressure that jumps between cells comes back as its means.
/// Throws std::invalid_argument if the file is not of this mesh.
Moment read_moment(const Discretisation& d, const Path& file, double t, bool has_pressure);

/// Those that a run's fields.pvd lists.
std::vector<double> read_output_times(const Path& folder);

}  // namespace elsa
