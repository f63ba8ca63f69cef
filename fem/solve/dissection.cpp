// The unknowns of a saddle point system have a graph with nine times the nodes of the mesh's, and
// the same cuts. So only the vertices are ordered.
#include "fem/solve/dissection.hpp"

#include <algorithm>

#include "fem/machine/profile.hpp"
#include "fem/mesh/periodic.hpp"
#include "fem/solve/metis.hpp"

namespace elsa {
namespace {

/// A discontinuous pressure has no pivot until some of the field around it has been eliminated. A
/// cell's mean is set by the flux through its edges, so one of its unknowns waits for all three.
Turns cell_turns(const Mesh& mesh, const Turns& vertices) {
  Turns turns;
  for (const auto& [a, b, c] : mesh.triangles) {
    std::array corners{vertices[a], vertices[b], vertices[c]};
    std::ranges::sort(corners);
    turns.insert(turns.end(), {corners[0], corners[0], corners[1]});
  }
  return turns;
}

}  // namespace

Turns dissect(const Mesh& mesh, const std::vector<std::array<int, 2>>& same_nodes) {
  const Stopwatch stopwatch(Activity::factorising);
  const std::vector<int> root = periodic_representatives(mesh, {same_nodes, {}});
  std::vector<Edge> links;
  links.reserve(mesh.edges.size());
  for (const auto& [a, b] : mesh.edges) links.push_back({root[a], root[b]});
  const std::vector<int> order = internal::metis_order(mesh.vertex_count(), links);

  Turns turns(mesh.vertex_count());
  for (int k = 0; k < mesh.vertex_count(); ++k) turns[order[k]] = 2 * k + 1;  // even turns: edges
  for (int v = 0; v < mesh.vertex_count(); ++v) turns[v] = turns[root[v]];
  return turns;
}

Turns turns_of(const Mesh& mesh, const Space& space, const Turns& vertices) {
  if (space.per_cell == 3) {
    return space.size() == mesh.vertex_count() ? vertices : cell_turns(mesh, vertices);
  }
  // An edge goes just before the earlier of its ends, so it lies in a cut only if both of them do.
  Turns turns = vertices;
  for (const auto& [a, b] : mesh.edges) turns.push_back(std::min(vertices[a], vertices[b]) - 1);
  return turns;
}

}  // namespace elsa
