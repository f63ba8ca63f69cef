// An outline of segments, arcs and circles, meshed by fem/delaunay.
#pragma once

#include "apps/case/scope.hpp"

namespace elsa {

/// `table` is [mesh]. Its size is multiplied by `scale`. Unless `curved`, arcs become polygons.
Mesh read_outline(const Entry& table, Scope& scope, double scale, const std::vector<int>& periodic,
                  bool curved);

}  // namespace elsa
