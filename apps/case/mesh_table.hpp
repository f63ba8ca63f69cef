// The [mesh] table: a rectangle, an outline for our mesher, or a file.
#pragma once

#include "apps/base/files.hpp"
#include "apps/case/scope.hpp"
#include "fem/io/mesh_doubts.hpp"

namespace elsa {

/// Messages name the file.
ExaminedMesh read_mesh_file(const Path& path, bool curved = false);

struct MeshRequest {
  Path folder;                                       ///< of the case file
  int halvings = 0;                                  ///< of the size, for `elsa converge`
  std::function<void(double triangles)> check_size;  ///< called before the work, where possible
};

ExaminedMesh read_mesh_table(const Entry& table, Scope& scope, const MeshRequest& request);

/// The directions in `periodic`: 0 for x, 1 for y.
std::vector<int> read_periodic(const Entry& table);

/// The doubt that the edges in no group are a wall, if there are any.
std::vector<MeshDoubt> doubt_unlabelled(const Mesh& mesh);

/// On standard error, and each only once: as a warning if it is grave, and otherwise as a note.
void tell_doubts(const std::vector<MeshDoubt>& doubts);

}  // namespace elsa
