#include "apps/case/tables.hpp"

namespace elsa {
namespace {

/// Of several parts with the table's name, a later one may have a table of its own, by number.
std::vector<int> parts_of_table(const Entry& tables, const Entry& table, const Mesh& mesh) {
  std::vector<int> parts = find_parts(table, table.name, mesh);
  std::erase_if(parts, [&, first = parts[0]](int part) {
    return part != first && tables.has(std::to_string(mesh.parts[part].number));
  });
  return parts;
}

void read_magnetic(const Entry& table, const std::string& key, Scope& scope,
                   BoundaryCondition& condition, Case& c) {
  if (table.has("magnetic")) {
    table.read_choice("magnetic", condition.magnetic.emplace());
    if (const Entry* b = table.find("b"))
      b->refuse("b does not go with magnetic, which decides it. An applied field is physics.b0");
    c.fingerprint[key + ".magnetic"] = name_of(*condition.magnetic);
  }
  if (const Entry* conductance = table.find("conductance")) {
    condition.conductance = scope.number(*conductance);
    c.fingerprint[key + ".conductance"] = fmt::format("{}", *condition.conductance);
  }
}

void read_part(const Entry& table, int part, Scope& scope, Case& c) {
  table.allow({"type", "u", "b", "magnetic", "conductance", "p", "temperature"});
  BoundaryCondition& condition = c.problem.boundary[part] = {};
  table.read_choice("type", condition.type);
  const BoundaryPart& named = c.problem.mesh.parts[part];
  const std::string key = "boundary." + named.name;
  c.fingerprint[key] = name_of(condition.type);
  c.placing[named.name] = named.number;
  read_magnetic(table, key, scope, condition, c);
  if (const Entry* entry = table.find("p")) {
    const Formula p = scope.formula(*entry);
    condition.pressure = p;
    c.walls.drives_plane = true;
    c.fingerprint[key + ".p"] = p.canonical();
    const double per_mass = 1 / std::sqrt(area(c.problem.mesh));  // makes it a force on each mass
    note_if_timed(p, per_mass, {{part}, true}, c);
  }
  if (const std::optional<Formula> temperature = read_temperature(table, key, scope, c)) {
    condition.temperature = *temperature;
    note_if_timed(*temperature, 1, {.parts = {part}}, c);
  }
  if (condition.type == BoundaryType::value) {
    const FieldFormulas formulas = read_fields(table, key, scope, c);
    if (std::ranges::any_of(formulas, [](const auto& f) { return f.has_value(); }))
      condition.value = field_of(formulas);
    if (!table.has("b") && !condition.magnetic) c.walls.silent.insert(part);
    note_if_timed(formulas, {.parts = {part}}, c);
  } else if (table.has("u") || table.has("b")) {
    table.refuse("u and b do not go with the type " + name_of(condition.type));
  }
}

void check_spelling(const std::string& name, const Case& c) {
  for (const Entry& table : c.document.table_at("boundary", 10'000)) {
    if (!differ_by_a_slip(name, table.name)) continue;
    table.refuse(
        fmt::format("the mesh also has a part {}, which has no table and would be a wall. If that "
                    "is a slip, mend its name. If not, give it a table, which may be empty",
                    in_quotes(name)));
  }
}

}  // namespace

std::vector<int> find_parts(const Entry& entry, const std::string& name, const Mesh& mesh) {
  std::vector<int> named;
  std::vector<std::string> choices;
  for (int part = 0; part < std::ssize(mesh.parts); ++part) {
    if (choices.emplace_back(mesh.parts[part].name) == name) named.push_back(part);
  }
  if (!named.empty()) return named;
  for (int part = 0; part < std::ssize(mesh.parts); ++part) {
    if (std::to_string(mesh.parts[part].number) == name) return {part};
  }
  entry.refuse("the mesh has no such boundary part. " + suggestion(name, choices));
}

void read_boundary(Scope& scope, Case& c) {
  const Mesh& mesh = c.problem.mesh;
  c.problem.boundary.assign(mesh.parts.size(),
                            {.value = c.exact, .temperature = c.exact_temperature});
  const PeriodicMatch match = match_periodic_sides(mesh, c.problem.periodic);
  std::set<int> free_parts;  // with an edge that is not periodic, and no table yet
  for (std::size_t e = 0; e < mesh.boundary.size(); ++e) {
    if (!match.is_periodic[e]) free_parts.insert(mesh.boundary[e].part);
  }
  for (const Entry& table : c.document.table_at("boundary", 10'000)) {
    std::vector<int> parts = parts_of_table(c.document.at("boundary"), table, mesh);
    std::erase_if(parts, [&](int part) { return free_parts.erase(part) == 0; });
    if (parts.empty()) table.refuse("this part is periodic, or has a table already");
    for (const int part : parts) read_part(table, part, scope, c);
  }
  for (const int part : free_parts) {
    if (c.is_new) check_spelling(mesh.parts[part].name, c);
  }
  if (!free_parts.empty()) note_if_timed(c.exact_formulas, {.parts = free_parts}, c);
  if (!c.exact) c.walls.silent.merge(free_parts);
}

}  // namespace elsa
