// `elsa mesh` and `elsa example`.
#include <fmt/format.h>

#include <algorithm>

#include "apps/case/case.hpp"
#include "apps/case/document.hpp"
#include "apps/case/mesh_table.hpp"
#include "apps/common/embedded.hpp"
#include "apps/common/program.hpp"
#include "apps/common/text.hpp"
#include "apps/run/commands.hpp"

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

void example_command(const std::string& name) {
  std::vector<std::string> known;
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("examples/")) continue;
    known.push_back(Path(path).stem().string());
    if (name.empty())
      fmt::print("{:<18} {}\n", known.back(), parse_document(text, path).at("title").as_text());
    if (name == known.back()) fmt::print("{}", text);
  }
  if (name.empty() || std::ranges::count(known, name) > 0) return;
  throw std::invalid_argument(
      fmt::format("there is no example {}. {}", in_quotes(name), suggestion(name, known)));
}

}  // namespace elsa
