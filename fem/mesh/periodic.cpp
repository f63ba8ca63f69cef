#include "fem/mesh/periodic.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "fem/constraints.hpp"
#include "fem/io/text.hpp"
#include "fem/space.hpp"

namespace elsa {
namespace {

/// The boundary edges whose ends have this coordinate, sorted along the side.
std::vector<int> edges_on_line(const Mesh& mesh, int direction, double coordinate, double gap) {
  std::vector<int> found;
  for (int e = 0; e < std::ssize(mesh.boundary); ++e) {
    const Vector2& a = mesh.vertices[mesh.boundary[e].ends[0]];
    const Vector2& b = mesh.vertices[mesh.boundary[e].ends[1]];
    const bool is_near =
        std::max(std::abs(a[direction] - coordinate), std::abs(b[direction] - coordinate)) <= gap;
    if (is_near && std::abs((b - a)[direction]) <= 0.01 * (b - a).norm()) found.push_back(e);
  }
  std::ranges::sort(found, {},
                    [&](int e) { return mesh.vertices[mesh.boundary[e].ends[0]][1 - direction]; });
  return found;
}

}  // namespace

PeriodicMatch match_periodic_sides(const Mesh& mesh, const std::vector<int>& directions) {
  PeriodicMatch match{{}, std::vector<bool>(mesh.boundary.size(), false)};
  const Rectangle box = bounding_box(mesh.vertices);
  const double gap = 1e-6 * (box.high - box.low).norm();  // as in a file with six digits
  for (const int d : directions) {
    const std::string problem =
        d == 0 ? "the mesh is not periodic in x: " : "the mesh is not periodic in y: ";
    const std::vector<int> low = edges_on_line(mesh, d, box.low[d], gap);
    const std::vector<int> high = edges_on_line(mesh, d, box.high[d], gap);
    if (low.empty() || low.size() != high.size()) {
      throw std::invalid_argument(message(problem, "its two straight sides have ", low.size(),
                                          " and ", high.size(), " edges"));
    }
    for (std::size_t k = 0; k < low.size(); ++k) {
      const std::array<int, 3> a = edge_nodes(mesh, mesh.boundary[low[k]]);
      const std::array<int, 3> b = edge_nodes(mesh, mesh.boundary[high[k]]);  // runs the other way
      const double length = scaled_normal(mesh, mesh.boundary[low[k]]).norm();
      for (const int end : {0, 2}) {
        const Vector2& point = mesh.vertices[a[end]];
        const Vector2& partner = mesh.vertices[b[2 - end]];
        const double miss = std::abs((partner - point)[1 - d]);
        if (miss <= std::clamp(1e-3 * length, 0.01 * gap, gap)) continue;
        throw std::invalid_argument(message(problem, "the vertex at ", to_string(point),
                                            " has no partner on the other side, where ",
                                            to_string(partner), " misses it by ", miss));
      }
      for (int i = 0; i < 3; ++i) match.node_pairs.push_back({a[i], b[2 - i]});
      match.is_periodic[low[k]] = match.is_periodic[high[k]] = true;
    }
  }
  return match;
}

std::vector<int> periodic_representatives(const Mesh& mesh, const PeriodicMatch& match) {
  Constraints images(mesh.vertex_count() + mesh.edge_count());
  for (const auto& [a, b] : match.node_pairs) images.tie(b, a);
  std::vector<int> representatives(images.size());
  for (int node = 0; node < images.size(); ++node)
    representatives[node] = images.resolve(node).root;
  return representatives;
}

}  // namespace elsa
