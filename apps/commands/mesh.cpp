// `elsa mesh`: describes a mesh file, or the mesh of a case, and draws it.
#include <fmt/format.h>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/case/case.hpp"
#include "apps/commands/commands.hpp"
#include "apps/draw/picture.hpp"

namespace elsa {
namespace {

void describe(const Mesh& mesh, const std::string& format) {
  fmt::print("format: {}\nvertices: {}\ntriangles: {}\nboundary edges: {}\narea: {:.10g}\n", format,
             mesh.vertex_count(), mesh.cell_count(), mesh.boundary.size(), area(mesh));
  if (mesh.is_curved()) {
    fmt::print("curved edges: {}\n",
               mesh.edge_count() - std::ranges::count(mesh.bulges, Vector2(0, 0)));
  }
  fmt::print("smallest angle: {:.2f} degrees\nboundary parts:\n", smallest_angle(mesh));
  std::vector<int> edges(mesh.parts.size(), 0);
  for (const BoundaryEdge& edge : mesh.boundary) ++edges[edge.part];
  for (std::size_t i = 0; i < edges.size(); ++i) {
    fmt::print("  {} (number {}): {} edges\n", in_quotes(mesh.parts[i].name), mesh.parts[i].number,
               edges[i]);
  }
}

void draw_mesh(const Path& file, const ExaminedMesh& examined, const Path& out) {
  Picture picture{out.stem(), file.filename()};
  picture.marks = marks_of_parts(examined.mesh);
  for (const MeshDoubt& doubt : examined.doubts) {
    if (!doubt.places.empty())
      picture.marks.push_back(
          {doubt.text.substr(0, doubt.text.find_first_of(":,")), doubt.places, true});
  }
  make_folder(absolute(out).parent_path());
  save(lay_out(picture, examined.mesh), out);
  fmt::print("open {}\n", out.string());
}

}  // namespace

void mesh_command(const Request& request) {
  if (!request.out.empty() && ending_of(request.out) != ".png")
    throw std::invalid_argument("--out needs a name that ends in .png");
  const ExaminedMesh examined = ending_of(request.file) == ".toml"
                                    ? read_mesh_of_case(request.file, {.listener = tell})
                                    : read_bare_mesh(request.file, Doubts(tell));
  if (!is_connected(examined.mesh)) note("the mesh is in several pieces, so it cannot be run");
  describe(examined.mesh, examined.format);
  if (!request.out.empty()) draw_mesh(request.file, examined, request.out);
}

}  // namespace elsa
