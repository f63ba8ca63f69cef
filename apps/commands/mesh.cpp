// `elsa mesh`: describes a mesh file, or the mesh of a case.
#include <fmt/format.h>

#include "apps/case/case.hpp"
#include "apps/case/mesh_table.hpp"
#include "apps/commands/commands.hpp"
#include "apps/common/program.hpp"
#include "apps/common/text.hpp"

namespace elsa {
namespace {

MeshFile mesh_of_case(const Path& file) {
  Case c = read_case(file, {});
  return {std::move(c.problem.mesh), "case file", c.notes};
}

}  // namespace

void mesh_command(const Path& file) {
  const auto [mesh, format, notes] =
      file.extension() == ".toml" ? mesh_of_case(file) : read_mesh_file(file);
  for (const std::string& text : notes) note(text);
  if (!is_connected(mesh)) note("the mesh is in several pieces, so it cannot be run");
  fmt::print("format: {}\nvertices: {}\ntriangles: {}\nboundary edges: {}\narea: {:.10g}\n", format,
             mesh.vertex_count(), mesh.cell_count(), mesh.boundary.size(), area(mesh));
  fmt::print("smallest angle: {:.2f} degrees\nboundary parts:\n", smallest_angle(mesh));
  std::vector<int> edges(mesh.parts.size(), 0);
  for (const BoundaryEdge& edge : mesh.boundary) ++edges[edge.part];
  for (std::size_t i = 0; i < edges.size(); ++i) {
    fmt::print("  {} (number {}): {} edges\n", in_quotes(mesh.parts[i].name), mesh.parts[i].number,
               edges[i]);
  }
}

}  // namespace elsa
