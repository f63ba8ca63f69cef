// The [mesh] table: a rectangle, an outline for our mesher, or a file.
#include "apps/base/memory.hpp"
#include "apps/case/tables.hpp"
#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

/// Before the work, where that is possible.
void check_size(double triangles, const Entry& cause, Case& c) {
  if (!c.is_stored) cause.blame([&] { check_memory(triangles, c.method, c.problem); });
}

/// A map that only crowds the cells leaves every side straight.
bool bends_boundary(const Mesh& mesh, const std::vector<Vector2>& middles) {
  return std::ranges::any_of(mesh.boundary, [&](const BoundaryEdge& edge) {
    const Vector2 normal = scaled_normal(mesh, edge);
    const Vector2& start = mesh.vertices[edge.ends[0]];
    return std::abs(normal.dot(middles[edge.edge] - start)) >
           (1e-9 * normal.norm() + 1e-14 * start.norm()) * normal.norm();
  });
}

Mesh mapped(const Mesh& mesh, const Entry& map, std::optional<bool> curved, Scope& scope) {
  const std::vector<Entry>& pair = map.as_list(2, 2);
  const Formula x = scope.formula(pair[0], {"x", "y"});
  const Formula y = scope.formula(pair[1], {"x", "y"});
  const auto images = [&](std::vector<Vector2> points) {
    for (Vector2& point : points) {
      const std::array at{point.x(), point.y()};
      point = {x(at), y(at)};
    }
    return points;
  };
  return map.blame([&] {
    Mesh image =
        make_mesh(images(mesh.vertices), mesh.triangles, boundary_labels(mesh), mesh.parts);
    if (curved == false) return image;
    const std::vector<Vector2> middles = images(edge_middles(mesh));  // edges keep their numbers
    if (curved || bends_boundary(image, middles)) curve_edges(image, middles);
    return image;
  });
}

/// Those that the case gives, or else about 36 squares.
Eigen::Array2i first_cells(const Entry& table, const Rectangle& rectangle, Scope& scope) {
  if (const Entry* cells = table.find("cells")) {
    const std::vector<Entry>& pair = cells->as_list(2, 2);
    return {scope.integer(pair[0], 2, 100'000), scope.integer(pair[1], 2, 100'000)};
  }
  const Eigen::Array2d sides = rectangle.high - rectangle.low;
  return 2 * (3 * sides / std::sqrt(sides.prod())).round().max(1).min(32).cast<int>();
}

/// Refining follows the curved edges, and no longer the map. So those must be near enough to it.
void follow_map(const Entry& map, const Rectangle& rectangle, double accuracy, Scope& scope,
                Eigen::Array2i& cells) {
  const std::vector<Entry>& pair = map.as_list(2, 2);
  const std::array formulas{scope.formula(pair[0], {"x", "y"}), scope.formula(pair[1], {"x", "y"})};
  const auto image = [&](const Vector2& share) {
    const Vector2 x = rectangle.low + share.cwiseProduct(rectangle.high - rectangle.low);
    return Vector2(formulas[0](std::array{x.x(), x.y()}), formulas[1](std::array{x.x(), x.y()}));
  };
  const double allowed =
      0.01 * accuracy *
      std::min((image({1, 0}) - image({0, 0})).norm(), (image({0, 1}) - image({0, 0})).norm());
  for (const int along : {0, 1}) {
    for (int k = 0; k < 2 * cells[along] && cells[along] < 128; ++k) {  // each edge of two sides
      const auto at = [&](double s) {
        return image(Vector2::Unit(along) * (std::floor(k / 2.0) + s) / cells[along] +
                     Vector2::Unit(1 - along) * (k % 2));
      };
      const Vector2 miss = at(0.25) - (3 * at(0) + 6 * at(0.5) - at(1)) / 8;  // of its parabola
      if (std::abs(cross(miss, (at(0.3) - at(0.2)).normalized())) <= allowed) continue;
      cells[along] *= 2;
      k = -1;
    }
  }
}

ExaminedMesh read_rectangle(const Entry& table, std::optional<bool> curved,
                            const CaseOptions& options, Scope& scope, Case& c) {
  const Entry& entry = table.at("rectangle");
  const std::vector<Entry>& corners = entry.as_list(4, 4);
  const Rectangle rectangle{{scope.number(corners[0]), scope.number(corners[1])},
                            {scope.number(corners[2]), scope.number(corners[3])}};
  if ((rectangle.high - rectangle.low).minCoeff() <= 0) {
    entry.refuse("expected [x0, y0, x1, y1], with x0 < x1 and y0 < y1");
  }
  Eigen::Array2i cells = first_cells(table, rectangle, scope);
  if (c.accuracy.governs_mesh && table.has("map"))
    follow_map(table.at("map"), rectangle, c.accuracy.target, scope, cells);
  cells *= 1 << options.space_halvings;
  check_size(2.0 * cells.x() * cells.y(), table.has("cells") ? table.at("cells") : entry, c);
  Mesh mesh = entry.blame([&] { return structured_mesh(rectangle, cells.x(), cells.y()); });
  if (!table.has("map")) return {std::move(mesh), "rectangle"};
  const Mesh image = mapped(mesh, table.at("map"), curved, scope);
  return {image, "rectangle", find_seams(image)};
}

/// What a file that cannot be read is likely to be, by its name.
std::string other_format(const Path& path) {
  const std::string ending = ending_of(path);
  if (ending == ".geo" || ending == ".step" || ending == ".stp" || ending == ".brep")
    return "this is a geometry, not a mesh. Make the mesh with: gmsh -2 " + shell_word(path);
  if (ending == ".node" || ending == ".ele" || ending == ".poly") {
    return "this is a file of the mesher Triangle, whose format Elsa does not read. Give the "
           "outline in a case file, or mesh it with Gmsh";
  }
  return ending == ".meshb" ? "this is Medit's binary format; save it as text, in a .mesh file"
                            : "";
}

/// Messages name the file.
ExaminedMesh read_mesh_file(const Path& path, std::optional<bool> curved) {
  const std::string content = read_file(path, largest_mesh_file);
  try {
    return examine_mesh_file(content, curved);
  } catch (const std::invalid_argument& error) {
    const std::string guess = other_format(path);
    throw std::invalid_argument(path.string() + ": " + (guess.empty() ? error.what() : guess));
  }
}

ExaminedMesh read_refined_file(const Entry& entry, std::optional<bool> curved, int times, Case& c) {
  ExaminedMesh file = read_mesh_file(c.mesh_file, curved);
  check_size(std::ldexp(file.mesh.cell_count(), 2 * times), entry, c);
  for (int k = 0; k < times; ++k) file.mesh = refine_uniformly(file.mesh);
  return file;
}

/// None for the default, which curves whatever there is to curve.
std::optional<bool> read_curved(const Entry& table, const Case& c) {
  if (table.has("curved")) return table.is_on("curved");
  if (c.problem.elements == Elements::scott_vogelius || c.walls.are_of_format_1) return false;
  return std::nullopt;
}

ExaminedMesh read_mesh_table(const Entry& table, const CaseOptions& options, Scope& scope,
                             Case& c) {
  const std::map<std::string, std::vector<std::string>> kinds{
      {"rectangle", {"cells", "map"}},
      {"file", {}},
      {"outline", {"holes", "size", "smallest_angle"}}};
  table.allow({"rectangle", "cells", "map", "file", "outline", "holes", "size", "smallest_angle",
               "periodic", "curved", "max_triangles"});
  if (std::ranges::count_if(table.children,
                            [&](const Entry& e) { return kinds.contains(e.name); }) != 1) {
    table.refuse("give exactly one of rectangle, outline and file");
  }
  for (const auto& [kind, keys] : kinds) {
    for (const std::string& key : keys) {
      if (table.has(key) && !table.has(kind)) table.at(key).refuse("this key goes with " + kind);
    }
  }
  const KeptMesh* kept = options.kept;
  if (options.is_stored && kept != nullptr && !kept->mesh.parts[0].name.empty()) {
    c.walls.fineness = 0;
    return {kept->mesh, "checkpoint"};
  }
  const std::optional<bool> curved = read_curved(table, c);
  if (const Entry* file = table.find("file"))
    return file->blame([&] { return read_refined_file(*file, curved, options.space_halvings, c); });
  if (table.has("rectangle")) return read_rectangle(table, curved, options, scope, c);
  ExaminedMesh made{read_outline(table, curved, options, scope, c), "outline"};
  check_size(made.mesh.cell_count(), table.at(table.has("size") ? "size" : "outline"), c);
  return made;
}

std::vector<int> read_periodic(const Entry& table) {
  std::set<int> chosen;
  for (const Entry& word : table.list_at("periodic", 2)) {
    if (!chosen.insert(static_cast<int>(word.as_one_of({"x", "y"}))).second)
      word.refuse("it is named twice");
  }
  return {chosen.begin(), chosen.end()};
}

/// Beside edges that have a group, those in none were probably forgotten.
void doubt_unlabelled(const Mesh& mesh, const std::vector<int>& periodic,
                      std::vector<MeshDoubt>& found) {
  const PeriodicMatch match = match_periodic_sides(mesh, periodic);
  MeshDoubt doubt{.text = "", .is_fatal = mesh.parts.size() > 1};
  for (std::size_t e = 0; const BoundaryEdge& edge : mesh.boundary) {
    const BoundaryPart& part = mesh.parts[edge.part];
    if (!match.is_periodic[e++] && part.number == 0 && part.name == "unlabelled")
      doubt.places.push_back({mesh.vertices[edge.ends[0]], mesh.vertices[edge.ends[1]]});
  }
  if (doubt.places.empty()) return;
  doubt.text = fmt::format(
      "{} boundary edge(s), one of them near {}, are in no group. They form the part "
      "\"unlabelled\", and an empty table [boundary.unlabelled] says that it is a wall",
      doubt.places.size(), to_string((doubt.places[0][0] + doubt.places[0][1]) / 2));
  found.push_back(doubt);
}

}  // namespace

void add_mesh_doubts(const std::vector<MeshDoubt>& found, Doubts& doubts) {
  constexpr std::size_t most_told = 20;
  const char* where = ". For a picture of the mesh, type elsa mesh FILE --out mesh.png";
  for (std::size_t i = 0; i < std::min(found.size(), most_told); ++i) {
    doubts.add({found[i].is_grave ? Doubt::Kind::warning : Doubt::Kind::note,
                fmt::format("mesh {:02}", i),
                printable(found[i].text) + (found[i].is_grave ? where : "")});
  }
  if (found.size() > most_told)
    doubts.warn("mesh more",
                fmt::format("the mesh has {} more such faults{}", found.size() - most_told, where));
}

ExaminedMesh read_bare_mesh(const Path& file, Doubts doubts) {
  ExaminedMesh examined = read_mesh_file(file, false);
  doubt_unlabelled(examined.mesh, {}, examined.doubts);
  add_mesh_doubts(examined.doubts, doubts);
  return examined;
}

std::vector<MeshDoubt> read_mesh(const Path& folder, const CaseOptions& options, Scope& scope,
                                 Case& c) {
  const Entry& table = c.document.at("mesh");
  c.problem.periodic = read_periodic(table);
  if (const Entry* file = table.find("file")) c.mesh_file = file->as_path(folder);
  ExaminedMesh made = read_mesh_table(table, options, scope, c);
  c.problem.mesh = std::move(made.mesh);
  if (const Entry* periodic = table.find("periodic"))
    periodic->blame([&] { match_periodic_sides(c.problem.mesh, c.problem.periodic); });
  const Entry* tables = c.document.find("boundary");
  if (tables == nullptr || !(tables->has("unlabelled") || tables->has("0")))
    doubt_unlabelled(c.problem.mesh, c.problem.periodic, made.doubts);
  for (const int direction : c.problem.periodic) c.fingerprint["mesh.periodic"] += "xy"[direction];
  return made.doubts;
}

}  // namespace elsa
