#include <algorithm>

#include "apps/case/tables.hpp"
#include "apps/common/text.hpp"
#include "fem/periodic.hpp"

namespace elsa {
namespace {

/// All the parts of the table's name that have no table by number, or else the one of its number.
std::vector<int> find_parts(const Entry& tables, const Entry& table, const Mesh& mesh) {
  std::vector<int> named;
  std::vector<std::string> choices;
  for (int part = 0; part < std::ssize(mesh.parts); ++part) {
    const auto& [name, number] = mesh.parts[part];
    choices.push_back(name);
    if (name == table.name && (named.empty() || tables.find(std::to_string(number)) == nullptr))
      named.push_back(part);
  }
  if (!named.empty()) return named;
  for (int part = 0; part < std::ssize(mesh.parts); ++part) {
    if (std::to_string(mesh.parts[part].number) == table.name) return {part};
  }
  table.refuse("the mesh has no such boundary part. " + suggestion(table.name, choices));
}

void read_part(const Entry& table, int part, Scope& scope, Case& c) {
  table.allow({"type", "u", "b"});
  BoundaryCondition& condition = c.problem.boundary[part] = {};
  table.read_choice("type", condition.type);
  const BoundaryPart& named = c.problem.mesh.parts[part];
  const std::string key = "boundary." + named.name;
  c.fingerprint[key] = name_of(condition.type);
  c.placing[named.name] = named.number;
  if (condition.type == BoundaryType::value) {
    const FieldFormulas formulas = read_fields(table, key, scope, c);
    condition.value = formulas.field();
    note_if_timed(formulas, {.parts = {part}}, c);
  } else if (table.children.size() > 1) {
    table.refuse("u and b do not go with the type " + name_of(condition.type));
  }
}

}  // namespace

void read_boundary(const std::optional<FieldFormulas>& exact, Scope& scope, Case& c) {
  const Mesh& mesh = c.problem.mesh;
  c.problem.boundary.assign(mesh.parts.size(), {BoundaryType::value, c.exact});
  const PeriodicMatch match = match_periodic_sides(mesh, c.problem.periodic);
  std::set<int> free_parts;  // with an edge that is not periodic, and no table yet
  for (std::size_t e = 0; e < mesh.boundary.size(); ++e) {
    if (!match.is_periodic[e]) free_parts.insert(mesh.boundary[e].part);
  }
  if (const Entry* tables = c.document.find("boundary")) {
    for (const Entry& table : tables->as_table(10'000)) {
      std::vector<int> parts = find_parts(*tables, table, mesh);
      std::erase_if(parts, [&](int part) { return free_parts.erase(part) == 0; });
      if (parts.empty()) table.refuse("this part is periodic, or has a table already");
      for (const int part : parts) read_part(table, part, scope, c);
    }
  }
  if (exact && !free_parts.empty()) note_if_timed(*exact, {.parts = free_parts}, c);
}

}  // namespace elsa
