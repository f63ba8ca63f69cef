#include "fem/io/mesh_file.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "fem/io/readers/raw_mesh.hpp"
#include "fem/mesh/curved.hpp"
#include "fem/mesh/locate.hpp"

namespace elsa {
namespace {

using internal::RawMesh;

RawMesh read_any_format(std::string_view content) {
  if (content.starts_with("\xFF\xFE") || content.starts_with("\xFE\xFF")) {
    throw std::invalid_argument("the file is UTF-16 text; save it as UTF-8");
  }
  if (content.starts_with("\xEF\xBB\xBF")) content.remove_prefix(3);
  internal::Scanner in(content);
  while (!in.at_end() && in.peek() == '#') in.rest_of_line();
  if (in.at_end()) throw std::invalid_argument("the file is empty");
  if (in.peek() == '$') return read_gmsh(in);
  if (in.peek() >= '0' && in.peek() <= '9') return read_freefem(in);
  if (in.word() == "MeshVersionFormatted") return read_medit(in);
  throw std::invalid_argument(
      "this is not a mesh of Gmsh, which begins with $MeshFormat, of Medit, which begins with "
      "MeshVersionFormatted, or of FreeFem++, which begins with three counts");
}

void check_indices(const RawMesh& raw) {
  const auto check = [&](int v) {
    if (v < 0 || v >= std::ssize(raw.points))
      throw std::invalid_argument("there is no vertex " + std::to_string(v + 1L));
  };
  for (const Triangle& triangle : raw.triangles) std::ranges::for_each(triangle, check);
  for (const Triangle& middles : raw.middles) std::ranges::for_each(middles, check);
  for (const EdgeLabel& label : raw.labels) std::ranges::for_each(label.ends, check);
}

void check_flat(const RawMesh& raw) {
  if (raw.triangles.empty()) return;
  const Vector3& first = raw.points[raw.triangles[0][0]];
  Vector3 extent = Vector3::Zero();
  for (const Triangle& triangle : raw.triangles) {
    for (const int v : triangle) extent = extent.cwiseMax((raw.points[v] - first).cwiseAbs());
  }
  const auto is_flat_in = [&](int axis) { return extent[axis] <= 3e-8 * extent.maxCoeff(); };
  if (is_flat_in(2)) return;
  if (!is_flat_in(0) && !is_flat_in(1))
    throw std::invalid_argument("the mesh is a 3D surface: its triangles do not share one z");
  throw std::invalid_argument(
      std::string("the mesh lies in the ") + (is_flat_in(1) ? "x-z" : "y-z") +
      " plane, and Elsa needs the x-y plane. In Gmsh, turn it with Rotate {" +
      (is_flat_in(1) ? "{1, 0, 0}, {0, 0, 0}, -Pi/2" : "{0, 1, 0}, {0, 0, 0}, Pi/2") +
      "} { Surface{:}; }");
}

/// Turns the file's part numbers in the labels into indices of the list that it returns.
std::vector<BoundaryPart> number_parts(RawMesh& raw) {
  std::map<int, int> index;
  for (const EdgeLabel& label : raw.labels) index[label.part] = 0;
  std::vector<BoundaryPart> parts;
  for (auto& [number, place] : index) {
    place = static_cast<int>(parts.size());
    const auto name = raw.names.find(number);
    parts.push_back({name == raw.names.end() ? std::to_string(number) : name->second, number});
  }
  for (EdgeLabel& label : raw.labels) label.part = index[label.part];
  return parts;
}

std::string quoted(const BoundaryPart& part) { return '"' + part.name + '"'; }

/// The edges, in the file's own vertices, that only one triangle has.
std::set<Edge> outer_edges(const std::vector<Triangle>& triangles) {
  std::set<Edge> outer;
  for (const Triangle& triangle : triangles) {
    for (int k = 0; k < 3; ++k) {
      const auto [low, high] = std::minmax(triangle[k], triangle[(k + 1) % 3]);
      if (outer.erase({low, high}) == 0) outer.insert({low, high});
    }
  }
  return outer;
}

/// A label is lost if its edge is not on the boundary, or has another label already.
void doubt_lost_labels(RawMesh& raw, const std::vector<BoundaryPart>& parts) {
  constexpr int nobody = -1;
  const std::set<Edge> outer = outer_edges(raw.triangles);
  std::map<Edge, int> owner;
  std::map<std::pair<int, int>, MeshDoubt> lost;  // by the loser and the winner
  for (const auto& [ends, part] : raw.labels) {
    const Edge key{std::ranges::min(ends), std::ranges::max(ends)};
    const int winner = outer.contains(key) ? owner.emplace(key, part).first->second : nobody;
    if (winner == part) continue;
    lost[{part, winner}].places.push_back(
        {raw.points[ends[0]].head<2>(), raw.points[ends[1]].head<2>()});
  }
  for (auto& [pair, doubt] : lost) {
    doubt.text = std::to_string(doubt.places.size()) + " edge(s) of " + quoted(parts[pair.first]);
    doubt.text += pair.second == nobody
                      ? " lie inside the mesh, or off it: only the boundary takes conditions. "
                        "Give a plate a thickness, as a hole, or take the curve out of its group"
                      : " are also in " + quoted(parts[pair.second]) +
                            ", which comes first and takes them. Put each curve in one group";
    doubt.is_grave = raw.labels_are_chosen;
    doubt.is_fatal = doubt.is_grave && pair.second == nobody;
    raw.doubts.push_back(std::move(doubt));
  }
}

void doubt_names(RawMesh& raw, const std::vector<BoundaryPart>& parts) {
  std::map<std::string, int> uses;
  std::map<int, std::string> unused = raw.names;
  for (const BoundaryPart& part : parts) {
    unused.erase(part.number);
    if (++uses[part.name] != 2) continue;
    raw.doubts.push_back({"several parts are called " + quoted(part) +
                          ", and a condition for that name holds on all of them"});
  }
  for (const auto& [number, name] : unused)
    raw.doubts.push_back({"the part " + quoted({name}) + " has no edges in the file", true});
}

void keep_curves(const RawMesh& raw, Mesh& mesh, Folds folds) {
  if (raw.middles.size() != raw.triangles.size()) {
    throw std::invalid_argument(
        "only triangles of second order can stay curved, and this file has others. Mesh with "
        "gmsh -2 -order 2");
  }
  std::vector<Vector2> middles(mesh.edges.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const bool was_turned =
        mesh.vertices[mesh.triangles[cell][1]] != raw.points[raw.triangles[cell][1]].head<2>();
    for (int k = 0; k < 3; ++k) {
      middles[mesh.triangle_edges[cell][k]] =
          raw.points[raw.middles[cell][was_turned ? 2 - k : k]].head<2>();
    }
  }
  curve_edges(mesh, middles, folds);
}

}  // namespace

ExaminedMesh examine_mesh_file(std::string_view content, std::optional<bool> curved) {
  RawMesh raw = read_any_format(content);
  check_indices(raw);
  check_flat(raw);
  std::vector<Vector2> vertices;
  vertices.reserve(raw.points.size());
  for (const Vector3& point : raw.points) vertices.emplace_back(point.head<2>());
  const std::vector<BoundaryPart> parts = number_parts(raw);
  Mesh mesh = make_mesh(vertices, raw.triangles, raw.labels, parts);

  const bool keeps_curves = curved.value_or(raw.middles.size() == raw.triangles.size());
  if (raw.is_curved && !keeps_curves) {
    raw.remark(
        "its curved triangles are taken as straight ones here. A case keeps those of second order "
        "curved, unless it has mesh.curved = false or scott-vogelius");
  }
  doubt_lost_labels(raw, parts);
  doubt_names(raw, parts);
  std::ranges::move(find_seams(mesh), std::back_inserter(raw.doubts));
  if (keeps_curves) keep_curves(raw, mesh, curved ? Folds::refuse : Folds::straighten);
  return {std::move(mesh), raw.format, std::move(raw.doubts)};
}

std::vector<MeshDoubt> find_seams(const Mesh& mesh) {
  constexpr double just_outside = 1e-3;  // of the edge's length
  const Locator locator(mesh);
  MeshDoubt seam{.text = "", .is_grave = true, .is_fatal = true};
  for (const BoundaryEdge& edge : mesh.boundary) {
    const Vector2& a = mesh.vertices[edge.ends[0]];
    const Vector2& b = mesh.vertices[edge.ends[1]];
    const auto found = locator.find((a + b) / 2 + just_outside * scaled_normal(mesh, edge), 0);
    if (found && std::ranges::count(mesh.triangle_edges[found->cell], edge.edge) == 0)
      seam.places.push_back({a, b});
  }
  if (seam.places.empty()) return {};

  const std::string where = to_string((seam.places[0][0] + seam.places[0][1]) / 2);
  seam.text =
      is_connected(mesh)
          ? "the mesh has a seam near " + where + ": " + std::to_string(seam.places.size()) +
                " boundary edges coincide with others or lie inside the mesh. Nothing "
                "would flow across"
          : "the pieces of the mesh touch or overlap near " + where + ", and are not joined";
  seam.text +=
      ". In Gmsh, join surfaces with Coherence or BooleanFragments, or cut one out of another "
      "with BooleanDifference";
  return {seam};
}

}  // namespace elsa
