// The [mesh] table: a rectangle, an outline for our mesher, or a file.
#pragma once

#include "apps/case/scope.hpp"
#include "apps/common/files.hpp"
#include "fem/io/mesh_file.hpp"

namespace elsa {

/// Messages name the file.
MeshFile read_mesh_file(const Path& path);

struct MeshRequest {
  Path folder;                                       ///< of the case file
  int halvings = 0;                                  ///< of the size, for `elsa converge`
  std::function<void(double triangles)> check_size;  ///< called before the work, where possible
};

MeshFile read_mesh_table(const Entry& table, Scope& scope, const MeshRequest& request);

/// The directions in `periodic`, checked against the mesh.
std::vector<int> read_periodic(const Entry& table, const Mesh& mesh);

}  // namespace elsa
