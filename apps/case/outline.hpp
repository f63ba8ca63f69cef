// An outline of segments, arcs and circles, meshed by fem/delaunay.
#pragma once

#include "apps/case/mesh_table.hpp"

namespace elsa {

/// `table` is [mesh]. Unless `curved`, arcs become polygons.
Mesh read_outline(const Entry& table, Scope& scope, const MeshRequest& request, bool curved);

}  // namespace elsa
