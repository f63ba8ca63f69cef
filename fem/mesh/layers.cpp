#include "fem/mesh/layers.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace elsa {
namespace {

/// How many layers lie between the wall and a point that is s thicknesses away. The first term
/// follows the exponential, and the second keeps the later cells from growing too fast.
double level_at(double s, double spacing) {
  return (3 * s / (3 + s) + std::log1p(s) / 5) / spacing;
}

/// Its inverse, by Newton's method, which climbs a concave function without fail.
double depth_of(int level, double spacing) {
  double s = 0;
  while (level - level_at(s, spacing) > 1e-9)
    s += (level - level_at(s, spacing)) * spacing / (9 / std::pow(3 + s, 2) + 0.2 / (1 + s));
  return s;
}

struct Depth {
  double distance = HUGE_VAL;  ///< from the wall
  double thickness = 1;        ///< at the wall's nearest point
};

std::vector<Depth> depths_of(const Mesh& mesh, const Mesh& outer, const LayeredWall& wall,
                             const PeriodicMatch& periodic) {
  std::map<int, double> thinnest;  // at each of the wall's vertices
  for (std::size_t e = 0; e < wall.edges.size(); ++e) {
    for (const int end : wall.edges[e].ends)
      thinnest[end] = std::min(thinnest.emplace(end, HUGE_VAL).first->second, wall.thickness[e]);
  }
  std::vector<Depth> depths(mesh.vertex_count());
  for (const BoundaryEdge& edge : wall.edges) {
    const Vector2 middle = edge_position(outer, edge, 0.5);
    const double length = scaled_normal(outer, edge).norm();
    for (int v = 0; v < mesh.vertex_count(); ++v) {
      if ((mesh.vertices[v] - middle).norm() - length > depths[v].distance) continue;
      const double s = nearest_on_edge(outer, edge, mesh.vertices[v]);
      const double distance = (edge_position(outer, edge, s) - mesh.vertices[v]).norm();
      if (distance < depths[v].distance)
        depths[v] = {distance, std::lerp(thinnest[edge.ends[0]], thinnest[edge.ends[1]], s)};
    }
  }
  for (const auto& [a, b] : periodic.node_pairs) {
    if (a >= mesh.vertex_count()) continue;
    depths[a] = depths[b] = {std::min(depths[a].distance, depths[b].distance),
                             std::min(depths[a].thickness, depths[b].thickness)};
  }
  return depths;
}

/// A new vertex, at this share of the way along its edge away from the wall.
struct Cut {
  int vertex = 0;
  double share = 0;  ///< NaN once it has been moved off the edge
};

/// Cuts one mesh along the lines of one wall.
class Slicer {
 public:
  Slicer(const Mesh& mesh, const std::vector<Depth>& depths, double spacing)
      : mesh_(mesh), vertices_(mesh.vertices), cuts_(mesh.edge_count()) {
    for (const auto& [distance, thickness] : depths)
      levels_.push_back(level_at(distance / thickness, spacing));
    for (int edge = 0; edge < mesh.edge_count(); ++edge) cut_edge(edge, depths, spacing);
    close_fans(depths);
  }

  [[nodiscard]] Subdivision slices() const {
    std::vector<ChildCell> children;
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) slice(cell, children);
    return subdivide(mesh_, children, vertices_, labels(), Folds::straighten);
  }

 private:
  using Point = ChildCell::Point;

  /// The end that is nearer to the wall first.
  [[nodiscard]] Edge outward(const Edge& ends) const {
    return levels_[ends[0]] <= levels_[ends[1]] ? ends : Edge{ends[1], ends[0]};
  }

  /// A line that passes close by a vertex goes through it instead.
  void cut_edge(int edge, const std::vector<Depth>& depths, double spacing) {
    const auto [a, b] = outward(mesh_.edges[edge]);
    for (int level = static_cast<int>(levels_[a] + 1.3); level < levels_[b] - 0.3; ++level) {
      const double s = depth_of(level, spacing);
      const auto beyond = [&](int v) { return depths[v].distance - s * depths[v].thickness; };
      const double share = beyond(a) / (beyond(a) - beyond(b));
      cuts_[edge].push_back({static_cast<int>(vertices_.size()), share});
      vertices_.push_back(edge_position(mesh_, {{a, b}, edge}, share));
      levels_.push_back(level);
    }
  }

  /// The edges that fan out from a vertex of the wall are cut at nearly the same points, and the
  /// tiny cells between those would double the count. So they all take the cuts of the steepest.
  void close_fans(const std::vector<Depth>& depths) {
    std::vector<bool> is_outer(mesh_.edge_count(), false);
    for (const BoundaryEdge& edge : mesh_.boundary) is_outer[edge.edge] = true;
    std::map<int, std::vector<int>> fans;
    std::vector<double> room(mesh_.vertex_count(),
                             HUGE_VAL);  // the shortest edge of the wall there
    const auto way = [&](int edge) -> Vector2 {
      const auto [a, b] = outward(mesh_.edges[edge]);
      return vertices_[b] - vertices_[a];
    };
    for (int edge = 0; edge < mesh_.edge_count(); ++edge) {
      const auto [a, b] = outward(mesh_.edges[edge]);
      if (levels_[a] < 0.01 && !cuts_[edge].empty()) fans[a].push_back(edge);
      if (levels_[b] >= 0.01) continue;
      for (const int end : {a, b}) room[end] = std::min(room[end], way(edge).norm());
    }
    for (const auto& [vertex, fan] : fans) {
      const int steepest = std::ranges::max(fan, {}, [&](int edge) {
        return is_outer[edge] ? 2
                              : depths[outward(mesh_.edges[edge])[1]].distance / way(edge).norm();
      });
      for (const int edge : fan) {
        if (edge == steepest || is_outer[edge] || way(edge).dot(way(steepest)) <= 0) continue;
        share_cuts(edge, steepest, room[vertex] / 4);
      }
    }
  }

  /// From the wall outwards, for as long as the two edges are within reach of each other.
  void share_cuts(int edge, int other, double reach) {
    for (std::size_t k = 0; k + 1 < std::min(cuts_[edge].size(), cuts_[other].size()); ++k) {
      const int target = cuts_[other][k].vertex;
      if ((vertices_[cuts_[edge][k].vertex] - vertices_[target]).norm() > reach) break;
      cuts_[edge][k] = {target, NAN};
    }
  }

  /// Adds the cuts on the way from one corner of a cell out to another.
  void add_cuts(int cell, int from, int to, std::vector<Point>& path) const {
    const int side = (from + 1) % 3 == to ? from : to;
    for (const auto& [vertex, share] : cuts_[mesh_.triangle_edges[cell][side]])
      path.push_back({vertex, std::isnan(share)
                                  ? Element(mesh_, cell).barycentric(vertices_[vertex])
                                  : (1 - share) * Vector3::Unit(from) + share * Vector3::Unit(to)});
  }

  /// Two paths lead from the lowest corner to the highest. They are joined as by a zip.
  void slice(int cell, std::vector<ChildCell>& children) const {
    const auto corner = [&](int k) { return Point{mesh_.triangles[cell][k], Vector3::Unit(k)}; };
    const auto add = [&](const Point& a, const Point& b, const Point& c) {
      if (a.vertex == b.vertex || b.vertex == c.vertex || c.vertex == a.vertex) return;
      const bool turns_left =
          (Eigen::Matrix3d() << a.lambda, b.lambda, c.lambda).finished().determinant() > 0;
      children.push_back({cell, {a, turns_left ? b : c, turns_left ? c : b}});
    };
    std::array order{0, 1, 2};
    std::ranges::stable_sort(order, {}, [&](int k) { return levels_[corner(k).vertex]; });
    const auto [low, middle, high] = order;
    std::array<std::vector<Point>, 2> paths;
    add_cuts(cell, low, high, paths[0]);
    if (paths[0].empty()) {
      add(corner(0), corner(1), corner(2));
      return;
    }
    add_cuts(cell, low, middle, paths[1]);
    paths[1].push_back(corner(middle));
    add_cuts(cell, middle, high, paths[1]);

    std::array<std::size_t, 2> at{};
    const auto next_level = [&](int p) {
      return at[p] + 1 < paths[p].size() ? levels_[paths[p][at[p] + 1].vertex] : HUGE_VAL;
    };
    add(corner(low), paths[0][0], paths[1][0]);
    while (std::min(next_level(0), next_level(1)) < HUGE_VAL) {
      const int p = next_level(0) <= next_level(1) ? 0 : 1;
      add(paths[0][at[0]], paths[1][at[1]], paths[p][at[p] + 1]);
      ++at[p];
    }
    add(paths[0].back(), paths[1].back(), corner(high));
  }

  [[nodiscard]] std::vector<EdgeLabel> labels() const {
    std::vector<EdgeLabel> labels;
    for (const BoundaryEdge& edge : mesh_.boundary) {
      auto [from, last] = outward(edge.ends);
      for (const Cut& cut : cuts_[edge.edge])
        labels.push_back({{std::exchange(from, cut.vertex), cut.vertex}, edge.part});
      labels.push_back({{from, last}, edge.part});
    }
    return labels;
  }

  const Mesh& mesh_;
  std::vector<Vector2> vertices_;
  std::vector<double> levels_;  ///< of each vertex
  std::vector<std::vector<Cut>> cuts_;
};

}  // namespace

Subdivision add_layers(const Mesh& mesh, const std::vector<LayeredWall>& walls, double spacing,
                       const std::vector<int>& periodic) {
  Subdivision layered{mesh, std::vector<int>(mesh.cell_count())};
  std::iota(layered.parents.begin(), layered.parents.end(), 0);
  for (const LayeredWall& wall : walls) {
    const std::vector<Depth> depths =
        depths_of(layered.mesh, mesh, wall, match_periodic_sides(layered.mesh, periodic));
    Subdivision finer = Slicer(layered.mesh, depths, spacing).slices();
    for (int& parent : finer.parents) parent = layered.parents[parent];
    layered = std::move(finer);
  }
  return layered;
}

}  // namespace elsa
