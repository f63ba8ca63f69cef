// How the columns of a run's tables become curves.
#pragma once

#include "apps/draw/plot.hpp"
#include "apps/output/columns.hpp"

namespace elsa {

/// It breaks off at an empty cell.
Curve broken_curve(const std::string& label, const Table& table, const std::string& x,
                   const std::string& y);

/// Those of ux … bz that are not zero in these rows, beside the rest of the same field; and any T.
std::vector<std::string> visible_components(const Table& rows, double noise = 0);

/// "x" or "y" for a line along that axis, and otherwise "distance".
std::string coordinate_along(const Table& line);

/// Whether the values are positive, and span at least this factor.
bool spans_factor(const std::vector<double>& values, double factor);

}  // namespace elsa
