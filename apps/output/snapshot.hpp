// The quantities of one moment, as rows for probes, lines and spectra, and as fields for ParaView.
#pragma once

#include "apps/base/csv.hpp"
#include "apps/case/case.hpp"
#include "apps/output/quantities.hpp"
#include "fem/io/vtu.hpp"
#include "fem/mesh/locate.hpp"
#include "mhd/measure/spectrum.hpp"
#include "mhd/stability/modes.hpp"

namespace elsa {

Table probe_rows(const Moment& moment, const ProbeLocator& locator,
                 const std::vector<Vector2>& points);

/// With the distance along the line, and the exact fields if there are any.
Table line_rows(const Moment& moment, const ProbeLocator& locator, const Line& line, const Case& c);

/// A row for each shell. They add up to the energies of history.csv.
Table spectrum_rows(const Moment& moment, const EnergySpectrum& spectrum);

Table mode_rows(const std::vector<Mode>& modes);

std::vector<NamedField> nodal_fields(const Moment& moment);

/// Only those that are linear in the fields, since the others have no meaning for a perturbation.
std::vector<NamedField> nodal_fields(const Mode& mode);

}  // namespace elsa
