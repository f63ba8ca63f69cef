#include "apps/case/case.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apps/case/document.hpp"
#include "apps/case/fields.hpp"
#include "apps/case/mesh_table.hpp"
#include "apps/case/tables.hpp"
#include "apps/common/memory.hpp"
#include "apps/common/text.hpp"
#include "fem/periodic.hpp"

namespace elsa {
namespace {

constexpr int case_format = 1;

FieldFormulas read_fields(const Entry& table, const std::string& key, Scope& scope, Case& c) {
  FieldFormulas formulas(table, scope);
  c.problem.components = std::max(c.problem.components, formulas.components());
  c.fingerprint[key] += formulas.canonical();
  return formulas;
}

void read_physics(Scope& scope, Case& c) {
  const Entry& table = c.document.at("physics");
  const auto diffusivity = [&](const std::string& key) {
    const double value = scope.number(table.at(key));
    if (value < 0) table.at(key).refuse(fmt::format("must not be negative, and is {:g}", value));
    c.fingerprint["physics." + key] = fmt::format("{}", value);
    return value;
  };
  Physics& physics = c.problem.physics = {diffusivity("nu"), diffusivity("nu_m")};
  if (const Entry* b0 = table.find("b0")) physics.b0 = scope.point(*b0);
  c.fingerprint["physics.b0"] = fmt::format("{},{}", physics.b0.x(), physics.b0.y());
}

void read_mesh(const Path& file, int halvings, Scope& scope, Case& c) {
  const Entry& table = c.document.at("mesh");
  const Entry* periodic = table.find("periodic");
  const int directions = periodic != nullptr ? static_cast<int>(periodic->as_list(0, 2).size()) : 0;
  const auto check_size = [&](double triangles) {
    check_memory(
        estimate_memory(triangles, c.method, c.problem.elements, c.problem.components, directions));
  };
  MeshFile made = read_mesh_table(table, scope, {file.parent_path(), halvings, check_size});
  c.problem.mesh = std::move(made.mesh);
  c.notes = made.notes;
  if (const Entry* name = table.find("file")) c.mesh_file = file.parent_path() / name->text;
  c.problem.periodic = read_periodic(table, c.problem.mesh);
  for (const int direction : c.problem.periodic) c.fingerprint["mesh.periodic"] += "xy"[direction];
}

void read_forcing(const Entry& table, const std::optional<FieldFormulas>& exact, Scope& scope,
                  Case& c) {
  table.allow({"u", "b", "manufactured"});
  const Entry* manufactured = table.find("manufactured");
  if (manufactured == nullptr || !manufactured->as_switch()) {
    const FieldFormulas forcing = read_fields(table, "forcing", scope, c);
    c.problem.forcing = forcing.field();
    c.problem.steady_forcing = !forcing.depends_on_time();
    return;
  }
  if (!exact) manufactured->refuse("this needs an [exact] table to derive the forcing from");
  if (table.children.size() > 1)
    manufactured->refuse("this takes the place of u and b; remove them");
  c.problem.forcing = manufactured_forcing(
      exact->exact_solution(difference_spacing(c.problem.mesh), c.time.step / 10),
      c.problem.physics);
  c.problem.steady_forcing = !exact->depends_on_time();
  c.fingerprint["forcing"] = "manufactured";
}

int find_part(const Entry& table, const Mesh& mesh) {
  const auto by_name = std::ranges::find(mesh.parts, table.name, &BoundaryPart::name);
  if (by_name != mesh.parts.end()) return static_cast<int>(by_name - mesh.parts.begin());
  std::vector<std::string> choices;
  for (int part = 0; part < std::ssize(mesh.parts); ++part) {
    if (std::to_string(mesh.parts[part].number) == table.name) return part;
    choices.push_back(mesh.parts[part].name);
  }
  table.refuse("the mesh has no such boundary part. " + suggestion(table.name, choices));
}

void read_boundary(const Entry& tables, Scope& scope, Case& c) {
  const Mesh& mesh = c.problem.mesh;
  const PeriodicMatch match = match_periodic_sides(mesh, c.problem.periodic);
  std::set<int> free_parts;  // with an edge that is not periodic, and no table yet
  for (std::size_t e = 0; e < mesh.boundary.size(); ++e) {
    if (!match.is_periodic[e]) free_parts.insert(mesh.boundary[e].part);
  }
  for (const Entry& table : tables.as_table(10'000)) {
    const int part = find_part(table, mesh);
    if (free_parts.erase(part) == 0) table.refuse("this part is periodic, or has a table already");
    table.allow({"type", "u", "b"});
    BoundaryCondition& condition = c.problem.boundary[part] = {};
    table.read_choice("type", condition.type);
    const std::string key = "boundary." + mesh.parts[part].name;
    c.fingerprint[key] = name_of(condition.type);
    if (condition.type == BoundaryType::value) {
      condition.value = read_fields(table, key, scope, c).field();
    } else if (table.children.size() > 1) {
      table.refuse("u and b do not go with the type " + name_of(condition.type));
    }
  }
}

void read_data(Scope& scope, Case& c) {
  std::optional<FieldFormulas> exact;
  if (const Entry* table = c.document.find("exact")) {
    table->allow({"u", "b", "p"});
    exact = read_fields(*table, "exact", scope, c);
    c.initial = c.exact = exact->field();
  }
  if (const Entry* table = c.document.find("initial")) {
    table->allow({"u", "b"});
    c.initial = read_fields(*table, "initial", scope, c).field();
  }
  if (const Entry* table = c.document.find("forcing")) read_forcing(*table, exact, scope, c);
  c.problem.boundary.assign(c.problem.mesh.parts.size(), {BoundaryType::value, c.exact});
  if (const Entry* tables = c.document.find("boundary")) read_boundary(*tables, scope, c);
  c.fingerprint["the number of components"] = std::to_string(c.problem.components);
}

}  // namespace

Case read_case(const Path& file, const std::vector<std::string>& settings, Refinement refinement) {
  Case c;
  c.document = parse_document(read_file(file, largest_case_file), file.string());
  for (const std::string& setting : settings) apply_setting(c.document, setting);
  if (const Entry* format = c.document.find("format");
      format != nullptr && format->number != case_format) {
    format->refuse(
        fmt::format("this Elsa reads format {}; the file may need a newer one", case_format));
  }
  c.document.allow({"format", "title", "parameters", "mesh", "physics", "initial", "boundary",
                    "forcing", "exact", "time", "method", "output"});
  const Entry* title = c.document.find("title");
  c.title = title != nullptr ? title->as_text() : file.stem().string();

  Scope scope(c.document);
  read_physics(scope, c);
  read_time_and_method(scope, refinement.time, c);
  read_mesh(file, refinement.space, scope, c);
  read_data(scope, c);
  read_output(scope, c);
  scope.check_set_parameters_are_used();
  return c;
}

}  // namespace elsa
