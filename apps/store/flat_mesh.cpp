#include "apps/store/flat_mesh.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace elsa {
namespace {

/// Each triangle closes some edges that were open, and opens its others. The triangles are over
/// when just one number is left for each open edge, unless the next three still fill a gap.
long count_triangles(const std::vector<long>& topology) {
  std::set<std::pair<long, long>> open;
  for (std::size_t k = 0;; k += 3) {
    const auto corner = [&](int i) { return topology.at(k + i % 3); };
    const auto closes = [&](int i) { return open.contains({corner(i + 1), corner(i)}); };
    if (k + open.size() == topology.size() && !(closes(0) && closes(1) && closes(2)))
      return static_cast<long>(k / 3);
    for (int i = 0; i < 3; ++i) {
      if (open.erase({corner(i + 1), corner(i)}) == 0) open.emplace(corner(i), corner(i + 1));
    }
  }
}

/// The inverse of barycentric_split.
Mesh without_centroids(const Mesh& split) {
  std::vector<Triangle> triangles;
  for (std::size_t k = 0; k + 2 < split.triangles.size(); k += 3)
    triangles.push_back(
        {split.triangles[k][0], split.triangles[k + 1][0], split.triangles[k + 2][0]});
  return make_mesh(split.vertices, triangles, boundary_labels(split), split.parts);
}

}  // namespace

FlatMesh flatten(const Mesh& mesh) {
  FlatMesh flat{{}, {}, mesh.cell_count(), mesh.parts};
  for (const auto* points : {&mesh.vertices, &mesh.bulges}) {
    for (const Vector2& point : *points)
      flat.points.insert(flat.points.end(), {point.x(), point.y()});
  }
  for (const Triangle& triangle : mesh.triangles)
    flat.topology.insert(flat.topology.end(), triangle.begin(), triangle.end());
  for (const BoundaryEdge& edge : mesh.boundary) flat.topology.push_back(edge.part);
  return flat;
}

Mesh unflatten(const FlatMesh& flat) {
  std::vector<Vector2> points;
  for (std::size_t k = 0; k < flat.points.size(); k += 2)
    points.emplace_back(flat.points[k], flat.points.at(k + 1));
  std::size_t read = 0;
  const auto next = [&] { return static_cast<int>(flat.topology.at(read++)); };
  std::vector<Triangle> triangles;
  while (std::ssize(triangles) < flat.triangles) triangles.push_back({next(), next(), next()});

  Mesh mesh = make_mesh(points, triangles);
  mesh.bulges.assign(points.begin() + mesh.vertex_count(), points.end());
  mesh.parts = flat.parts;
  bool is_sound = !mesh.is_curved() || mesh.bulges.size() == mesh.edges.size();
  for (BoundaryEdge& edge : mesh.boundary) {
    edge.part = next();
    is_sound &= edge.part >= 0 && edge.part < std::ssize(mesh.parts);
  }
  if (!is_sound || read < flat.topology.size()) throw std::logic_error("the lists are of no mesh");
  return mesh;
}

Mesh mesh_of_format_1(FlatMesh flat, bool is_split) {
  flat.triangles = count_triangles(flat.topology);
  const auto first = flat.topology.begin() + 3 * flat.triangles;
  const std::set<long> numbers(first, flat.topology.end());
  for (const long number : numbers) flat.parts.push_back({"", static_cast<int>(number)});
  std::for_each(first, flat.topology.end(),
                [&](long& part) { part = std::distance(numbers.begin(), numbers.find(part)); });
  return is_split ? without_centroids(unflatten(flat)) : unflatten(flat);
}

}  // namespace elsa
