#include "apps/output/snapshot.hpp"

#include <fmt/format.h>

#include <cstring>

#include "apps/base/text.hpp"
#include "fem/io/base64.hpp"
#include "fem/io/number.hpp"
#include "fem/io/vtu.hpp"

namespace elsa {
namespace {

/// The exact value of a component of u or b, as its name says.
double exact_component(const Quantity& quantity, const ElsasserValue& z) {
  const int c = quantity.component.value_or(0);
  return (z[plus][c] + (quantity.name[0] == 'u' ? 1 : -1) * z[minus][c]) / 2;
}

/// The rows of a line have columns of their own after p, and the other quantities after those.
Table rows_at(const Moment& moment, const ProbeLocator& locator, const std::vector<Vector2>& points,
              const std::function<void(Record&, const Vector2&, bool inside)>& add_after_p) {
  std::vector<std::pair<std::string, CellFunction>> columns;
  for (const Quantity& quantity : quantities()) {
    if (quantity.applies_to(moment.d.problem))
      columns.emplace_back(quantity.name, quantity.of(moment));
  }
  Table rows;
  for (const Vector2& point : points) {
    const std::optional<Location> at = locator.find(point);  // a line may cross a hole
    Record& row = rows.emplace_back();
    row.add("time", moment.level.t).add("x", point.x()).add("y", point.y());
    for (const auto& [name, value] : columns) {
      row.add(name, at && value ? std::optional(value(at->cell, at->basis)) : std::nullopt);
      if (name == "p" && add_after_p) add_after_p(row, point, at.has_value());
    }
  }
  return rows;
}

/// An array of a VTU file, with a row for each component and a column for each node.
std::optional<Eigen::MatrixXd> find_array(std::string_view text, const std::string& name,
                                          int components, int nodes) {
  const std::size_t tag = text.find(fmt::format("Name='{}'", name));
  const std::size_t start = text.find('>', tag) + 1;
  const std::optional<std::string> bytes =
      internal::from_base64(text.substr(start, text.find('<', start) - start));
  Eigen::MatrixXd values(components, nodes);
  constexpr std::size_t header = 8;
  if (!bytes || bytes->size() != header + sizeof(double) * values.size()) return std::nullopt;
  std::memcpy(values.data(), bytes->data() + header, bytes->size() - header);
  return values.allFinite() ? std::optional(values) : std::nullopt;
}

}  // namespace

Table probe_rows(const Moment& moment, const ProbeLocator& locator,
                 const std::vector<Vector2>& points) {
  return points.empty() ? Table() : rows_at(moment, locator, points, nullptr);
}

Table line_rows(const Moment& moment, const ProbeLocator& locator, const Line& line,
                const Case& c) {
  const Field& exact = c.exact;
  return rows_at(moment, locator, line.points, [&](Record& row, const Vector2& point, bool inside) {
    row.add("distance", (point - line.points[0]).norm());
    if (!exact) return;
    const auto z = inside ? std::optional(exact(point, moment.level.t)) : std::nullopt;
    for (const Quantity& quantity : quantities()) {
      if (!quantity.component || !quantity.applies_to(moment.d.problem)) continue;
      row.add("exact_" + quantity.name,
              z ? std::optional(exact_component(quantity, *z)) : std::nullopt);
    }
    if (c.exact_temperature)
      row.add("exact_temperature",
              z ? std::optional(c.exact_temperature(point, moment.level.t)) : std::nullopt);
  });
}

std::vector<NamedField> nodal_fields(const Moment& moment) {
  const Discretisation& d = moment.d;
  const State& z = moment.level.z;
  std::vector<NamedField> fields{
      {"u", moment.u}, {"b", moment.b}, {"z_plus", z[plus]}, {"z_minus", z[minus]}};
  for (const Quantity& quantity : quantities()) {
    if (quantity.component || !quantity.applies_to(d.problem)) continue;
    const CellFunction value = quantity.of(moment);
    fields.push_back({quantity.name, value ? nodal_average(d.mesh, d.space, value)
                                           : Vector::Zero(d.space.size())});
  }
  return fields;
}

std::string to_vtu(const Moment& moment) { return to_vtu(moment.d.space, nodal_fields(moment)); }

Moment read_moment(const Discretisation& d, const Path& file, double t, bool has_pressure) {
  const std::string text = read_file(file, SIZE_MAX);
  const auto field = [&](const std::string& name, int stored, int components) -> Vector {
    if (const std::optional<Eigen::MatrixXd> values =
            find_array(text, name, stored, d.space.size()))
      return values->topRows(components).transpose().reshaped();
    throw std::invalid_argument(
        fmt::format("{} is damaged, or not of this run's mesh", file.string()));
  };
  Vector pressure;
  if (has_pressure) {
    const Vector nodal = field("p", 1, 1);
    pressure.resize(d.pressure_space.size());
    for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
      for (int i = 0; i < 3; ++i)
        pressure[d.pressure_space.unknown(cell, i)] = nodal[d.space.unknown(cell, i)];
    }
  }
  const int components = d.problem.components;
  State z{field("z_plus", 3, components), field("z_minus", 3, components)};
  if (d.problem.heat) z.push_back(field("temperature", 1, 1));
  return {d, {t, z}, pressure};
}

std::vector<double> read_output_times(const Path& folder) {
  std::vector<double> times;
  for (const std::string& line : split(read_file(folder / "fields.pvd"), '\n')) {
    if (!line.starts_with("<DataSet timestep=\"")) continue;
    if (const std::optional<double> t = parse_number(split(line, '"')[1])) times.push_back(*t);
  }
  if (times.empty())
    throw std::invalid_argument((folder / "fields.pvd").string() + " lists no times");
  return times;
}

}  // namespace elsa
