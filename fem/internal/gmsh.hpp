#pragma once

#include "fem/internal/scanner.hpp"
#include "fem/io/mesh_file.hpp"

namespace elsa::internal {

MeshFile parse_gmsh(Scanner& in);

}  // namespace elsa::internal
