#include "apps/output/snapshot.hpp"

#include <set>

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
      columns.emplace_back(quantity.name, quantity.at_points(moment));
  }
  Table rows;
  for (const Vector2& point : points) {
    const std::optional<Location> at = locator.find(point);  // a line may cross a hole
    Record& row = rows.emplace_back();
    row.add("time", moment.solution.t).add("x", point.x()).add("y", point.y());
    for (const auto& [name, value] : columns) {
      row.add(name, at && value ? std::optional(value(at->cell, at->basis)) : std::nullopt);
      if (name == "p" && add_after_p) add_after_p(row, point, at.has_value());
    }
  }
  return rows;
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
    const auto z = inside ? std::optional(exact(point, moment.solution.t)) : std::nullopt;
    for (const Quantity& quantity : quantities()) {
      if (!quantity.component || !quantity.applies_to(moment.d.problem)) continue;
      row.add("exact_" + quantity.name,
              z ? std::optional(exact_component(quantity, *z)) : std::nullopt);
    }
    if (c.exact_temperature)
      row.add("exact_temperature",
              z ? std::optional(c.exact_temperature(point, moment.solution.t)) : std::nullopt);
  });
}

std::vector<NamedField> nodal_fields(const Moment& moment) {
  const Discretisation& d = moment.d;
  const State& z = moment.solution.z;
  std::vector<NamedField> fields{
      {"u", moment.u}, {"b", moment.b}, {"z_plus", z[plus]}, {"z_minus", z[minus]}};
  for (const Quantity& quantity : quantities()) {
    if (quantity.component || !quantity.applies_to(d.problem)) continue;
    const CellFunction value = quantity.at_points(moment);
    fields.push_back({quantity.name, value ? nodal_average(d.mesh, d.space, value)
                                           : Vector::Zero(d.space.size())});
  }
  return fields;
}

Table spectrum_rows(const Moment& moment, const EnergySpectrum& spectrum) {
  const State& z = moment.solution.z;
  const std::array energies{spectrum.of(moment.u), spectrum.of(moment.b), spectrum.of(z[plus]),
                            spectrum.of(z[minus])};
  Table table;
  for (int s = 0; s < spectrum.shell_count(); ++s) {
    Record& row =
        table.emplace_back().add("time", moment.solution.t).add("k", spectrum.wavenumber(s));
    row.add("kinetic", energies[0][s]).add("magnetic", energies[1][s]);
    row.add("elsasser_plus", energies[2][s]).add("elsasser_minus", energies[3][s]);
  }
  return table;
}

Table mode_rows(const std::vector<Mode>& modes) {
  Table table;
  for (const Mode& mode : modes)
    table.emplace_back()
        .add("growth", mode.rate.real())
        .add("frequency", mode.rate.imag())
        .add("residual", mode.residual);
  return table;
}

std::vector<NamedField> nodal_fields(const Mode& mode) {
  const std::set<std::string> linear{"u",         "b",       "z_plus",      "z_minus", "p",
                                     "vorticity", "current", "temperature", "jx",      "jy"};
  std::vector<NamedField> fields;
  for (const int part : {0, 1}) {
    for (const auto& [name, values] : nodal_fields(Moment(mode.parts.at(part)))) {
      if (linear.contains(name)) fields.push_back({part == 0 ? name : name + "_imaginary", values});
    }
  }
  return fields;
}

}  // namespace elsa
