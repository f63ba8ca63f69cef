// FreeFem++'s .msh: three counts; then x y label for each vertex, three vertices and a label for
// each triangle, and two vertices and a label for each labelled edge.
#include "fem/io/readers/raw_mesh.hpp"

namespace elsa::internal {

RawMesh read_freefem(Scanner& in) {
  const auto vertices = in.count();
  const auto triangles = in.count();
  const auto edges = in.count();
  const auto vertex = [&] {
    const long number = in.integer();
    if (number < 1 || number > vertices) in.refuse("there is no vertex " + std::to_string(number));
    return static_cast<int>(number - 1);
  };

  RawMesh raw{"FreeFem++"};
  for (long i = 0; i < vertices; ++i) {
    const double x = in.real();
    raw.points.emplace_back(x, in.real(), 0);
    in.integer();
  }
  for (long i = 0; i < triangles; ++i) {
    raw.triangles.push_back({vertex(), vertex(), vertex()});
    in.integer();
  }
  for (long i = 0; i < edges; ++i) raw.labels.push_back({{vertex(), vertex()}, in.tag()});
  if (!in.at_end()) in.refuse("there is more than the counts in the first line announce");
  return raw;
}

}  // namespace elsa::internal
