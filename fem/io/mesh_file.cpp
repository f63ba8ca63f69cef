#include "fem/io/mesh_file.hpp"

#include <map>
#include <stdexcept>

#include "fem/internal/gmsh.hpp"
#include "fem/internal/scanner.hpp"

namespace elsa {
namespace {

/// Three counts; then x y label for each vertex, three vertices and a label for each triangle, and
/// two vertices and a label for each boundary edge.
MeshFile parse_freefem(internal::Scanner& in) {
  const long vertex_count = in.count();
  const long triangle_count = in.count();
  const long edge_count = in.count();
  const auto vertex = [&] {
    const long number = in.integer();
    if (number < 1 || number > vertex_count)
      in.refuse("there is no vertex " + std::to_string(number));
    return static_cast<int>(number - 1);
  };

  std::vector<Vector2> vertices;
  for (long i = 0; i < vertex_count; ++i) {
    const double x = in.real();
    vertices.emplace_back(x, in.real());
    in.integer();
  }
  std::vector<Triangle> triangles;
  for (long i = 0; i < triangle_count; ++i) {
    triangles.push_back({vertex(), vertex(), vertex()});
    in.integer();
  }
  std::vector<EdgeLabel> labels;
  while (std::ssize(labels) < edge_count) labels.push_back({{vertex(), vertex()}, in.tag()});
  if (!in.at_end()) in.refuse("there is more than the counts in the first line announce");
  const std::vector<BoundaryPart> parts = internal::number_parts(labels, {});
  return {make_mesh(vertices, std::move(triangles), labels, parts), "FreeFem++", {}};
}

}  // namespace

MeshFile parse_mesh(std::string_view content) {
  if (content.starts_with("\xFF\xFE") || content.starts_with("\xFE\xFF")) {
    throw std::invalid_argument("the file is UTF-16 text; save it as UTF-8");
  }
  if (content.starts_with("\xEF\xBB\xBF")) content.remove_prefix(3);
  internal::Scanner in(content);
  if (in.at_end()) throw std::invalid_argument("the file is empty");
  if (in.peek() == '$') return internal::parse_gmsh(in);
  if (in.peek() >= '0' && in.peek() <= '9') return parse_freefem(in);
  throw std::invalid_argument(
      "this is not a mesh of Gmsh, which begins with $MeshFormat, or of FreeFem++, which begins "
      "with three counts");
}

}  // namespace elsa
