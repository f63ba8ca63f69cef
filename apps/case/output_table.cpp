#include <fmt/format.h>

#include <algorithm>

#include "apps/base/text.hpp"
#include "apps/case/tables.hpp"
#include "fem/mesh/locate.hpp"
#include "mhd/measure/forces.hpp"
#include "mhd/measure/spectrum.hpp"

namespace elsa {
namespace {

constexpr double most_outputs = 10'000;

/// A name becomes a file's or a column's, and must mean nothing to a shell or a spreadsheet.
std::string checked_name(const Entry& entry, const std::string& name) {
  const auto is_letter = [](char c) { return is_alnum_or(c, "_") || (c & 0x80) != 0; };
  const auto is_allowed = [&](char c) { return is_letter(c) || c == ' ' || c == '-' || c == '.'; };
  if (name.empty() || name.size() > 64 || !is_letter(name[0]) ||
      !std::ranges::all_of(name, is_allowed)) {
    entry.refuse(
        "a name has up to 64 letters, digits, spaces and _ - . and starts with a letter or a "
        "digit");
  }
  return name;
}

Vector2 point_inside(const Entry& entry, Scope& scope, const Case& c, const ProbeLocator& locator) {
  Vector2 point = scope.point(entry);
  if (locator.find(point)) return point;
  const Rectangle box = bounding_box(c.problem.mesh.vertices);
  entry.refuse(fmt::format("{} is outside the mesh, which reaches from {} to {}", to_string(point),
                           to_string(box.low), to_string(box.high)));
}

void read_line(const Entry& entry, Scope& scope, const ProbeLocator& locator, Case& c) {
  entry.allow({"name", "from", "to", "points"});
  Line line{checked_name(entry.at("name"), entry.at("name").as_text()), {}};
  if (std::ranges::count(c.output.lines, line.name, &Line::name) > 0) {
    entry.refuse("another line is called " + in_quotes(line.name));
  }
  const Vector2 from = point_inside(entry.at("from"), scope, c, locator);
  const Vector2 to = point_inside(entry.at("to"), scope, c, locator);
  const int count = entry.has("points") ? scope.integer(entry.at("points"), 2, 100'000) : 200;
  for (int i = 0; i < count; ++i)
    line.points.emplace_back(from + (to - from) * (i / (count - 1.0)));
  c.fingerprint["output.lines"] +=
      fmt::format("{}:{},{},{},{},{};", line.name, from.x(), from.y(), to.x(), to.y(), count);
  c.output.lines.push_back(std::move(line));
}

std::vector<NamedFormula> read_columns(const std::string& key, Scope& scope, Case& c) {
  std::vector<NamedFormula> columns;
  for (const Entry& entry : c.document.at("output").table_at(key, 100)) {
    const Formula formula = scope.open_formula(entry);
    columns.push_back({checked_name(entry, entry.name), formula});
    c.fingerprint["output." + key] += fmt::format("{}:{};", entry.name, formula.canonical());
  }
  return columns;
}

void read_wall(const Entry& entry, Case& c) {
  const Problem& problem = c.problem;
  const std::string name = checked_name(
      entry, entry.kind == Entry::Kind::number ? fmt::format("{}", entry.number) : entry.as_text());
  if (std::ranges::count(c.output.walls, name, &Body::name) > 0) entry.refuse("it is named twice");
  const std::vector<int> parts = find_parts(entry, name, problem.mesh);
  const Body& body = c.output.walls.emplace_back(Body{name, {parts.begin(), parts.end()}});

  const std::vector<BoundaryEdge> walls =
      wall_edges(problem, match_periodic_sides(problem.mesh, problem.periodic));
  if (std::ranges::none_of(
          walls, [&](const BoundaryEdge& edge) { return body.parts.contains(edge.part); }))
    entry.refuse("this part is periodic or an outflow, and has no wall to feel a force");
  c.fingerprint["output.walls"] += name + ';';
}

}  // namespace

void read_output(Scope& scope, Case& c) {
  const double length = c.time.end - c.time.start;
  c.output.every = length / 10;
  const Entry* table = c.document.find("output");
  if (table == nullptr) return;
  table->allow({"every", "probes", "lines", "integrals", "walls", "derived", "spectrum"});
  scope.read_positive(*table, "every", c.output.every);
  if (length > most_outputs * c.output.every * (1 + 1e-12)) {
    table->at("every").refuse(fmt::format("the limit is {:g} output times", most_outputs));
  }
  const ProbeLocator locator(c.problem.mesh);
  for (const Entry& entry : table->list_at("probes", 1000)) {
    const Vector2& probe = c.output.probes.emplace_back(point_inside(entry, scope, c, locator));
    c.fingerprint["output.probes"] += fmt::format("{},{};", probe.x(), probe.y());
  }
  for (const Entry& entry : table->list_at("lines", 100)) read_line(entry, scope, locator, c);
  for (const Entry& entry : table->list_at("walls", 100)) read_wall(entry, c);
  if (table->is_on("spectrum")) {
    if (!is_periodic_rectangle(c.problem, 1))
      table->at("spectrum")
          .refuse("a spectrum needs a rectangle without holes that is periodic in x, y or both");
    c.output.spectrum = true;
    c.fingerprint["output.spectrum"] = "true";
  }
  c.output.integrals = read_columns("integrals", scope, c);
  c.output.derived = read_columns("derived", scope, c);
}

}  // namespace elsa
