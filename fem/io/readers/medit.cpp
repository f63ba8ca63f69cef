// Medit's .mesh as text: keywords, each with a count and that many rows. A row ends in a label.
#include <cctype>

#include "fem/io/readers/raw_mesh.hpp"

namespace elsa::internal {
namespace {

/// Passes over comments, strings and the rows of sections that do not matter.
std::string_view next_keyword(Scanner& in) {
  while (!in.at_end()) {
    if (std::isalpha(static_cast<unsigned char>(in.peek())) != 0) return in.word();
    if (in.peek() == '#' || in.peek() == '"') {
      in.rest_of_line();
    } else {
      in.word();
    }
  }
  return "End";
}

void read_vertices(Scanner& in, int dimension, RawMesh& raw) {
  if (!raw.points.empty()) in.refuse("there is a second list of vertices");
  for (long left = in.count(); left > 0; --left) {
    Vector3& point = raw.points.emplace_back(Vector3::Zero());
    for (int axis = 0; axis < dimension; ++axis) point[axis] = in.real();
    in.integer();
  }
}

/// Gmsh gives elements of any order the plain keywords, so only the length of a section tells.
long nodes_of_each(Scanner ahead, long elements, int corners) {
  long words = 0;
  for (; !ahead.at_end() &&
         (ahead.peek() == '-' || std::isdigit(static_cast<unsigned char>(ahead.peek())) != 0);
       ++words)
    ahead.word();
  return elements > 0 && words % elements == 0 ? std::max<long>(words / elements - 1, corners)
                                               : corners;
}

/// The corners come first among an element's nodes.
void read_elements(Scanner& in, int corners, RawMesh& raw) {
  long left = in.count();
  const long nodes = nodes_of_each(in, left, corners);
  for (; left > 0; --left) {
    std::array<int, 7> v{};
    for (long i = 0; i < nodes; ++i) v[std::min(i, 6L)] = in.tag() - 1;
    const int label = in.tag();
    if (corners == 2) raw.labels.push_back({{v[0], v[1]}, label});
    if (corners == 3) raw.triangles.push_back({v[0], v[1], v[2]});
    if (corners == 3 && nodes == 6) raw.middles.push_back({v[3], v[4], v[5]});
  }
  if (std::ssize(raw.triangles) + std::ssize(raw.labels) > most_mesh_items)
    in.refuse("there are too many elements");
  raw.is_curved |= corners == 3 && nodes > 3;
}

}  // namespace

RawMesh read_medit(Scanner& in) {
  const std::map<std::string_view, int> elements{
      {"Edges", 2},     {"EdgesP2", 2},     {"EdgesP3", 2},     {"EdgesP4", 2},
      {"Triangles", 3}, {"TrianglesP2", 3}, {"TrianglesP3", 3}, {"TrianglesP4", 3}};
  RawMesh raw{"Medit"};
  int dimension = 0;
  for (std::string_view word = next_keyword(in); word != "End"; word = next_keyword(in)) {
    if (word == "Dimension") {
      dimension = in.tag();
    } else if (word == "Vertices") {
      if (dimension != 2 && dimension != 3) in.refuse("expected Dimension 2 or 3 before Vertices");
      read_vertices(in, dimension, raw);
    } else if (const auto kind = elements.find(word); kind != elements.end()) {
      read_elements(in, kind->second, raw);
    } else if (word.starts_with("Quadrilaterals")) {
      if (in.count() > 0) in.refuse(has_quadrilaterals);
    } else if (word.starts_with("Tetrahedra") || word.starts_with("Hexahedra") ||
               word.starts_with("Prisms") || word.starts_with("Pyramids")) {
      if (in.count() > 0) in.refuse(has_solids);
    }
  }
  return raw;
}

}  // namespace elsa::internal
