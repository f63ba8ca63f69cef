// The [mesh] table: a rectangle, an outline for our mesher, or a file.
#pragma once

#include "apps/case/case.hpp"
#include "apps/case/scope.hpp"
#include "fem/io/mesh_file.hpp"

namespace elsa {

/// Messages name the file.
ExaminedMesh read_mesh_file(const Path& path, bool curved = false);

struct MeshRequest {
  Path folder;  ///< of the case file
  const CaseOptions& options;
  std::function<void(double triangles)> check_size;  ///< called before the work, where possible
  std::string& outline;                              ///< gets that of KeptMesh
};

ExaminedMesh read_mesh_table(const Entry& table, Scope& scope, const MeshRequest& request);

/// The directions in `periodic`: 0 for x, 1 for y.
std::vector<int> read_periodic(const Entry& table);

/// The doubt that the edges in no group are a wall, if there are any.
std::vector<MeshDoubt> doubt_unlabelled(const Mesh& mesh);

/// As a warning if it is grave, and otherwise as a note.
void add_mesh_doubts(const std::vector<MeshDoubt>& found, Doubts& doubts);

}  // namespace elsa
