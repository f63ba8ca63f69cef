#include "apps/run/snapshot.hpp"

#include "fem/io/vtu.hpp"
#include "fem/norms.hpp"
#include "mhd/measures.hpp"

namespace elsa {

Snapshot::Snapshot(const Discretisation& d, const Locator& locator, const Level& level,
                   const Vector& pressure)
    : d_(d), locator_(locator), level_(level), pressure_(pressure) {}

void Snapshot::add_fields(Record& row, const std::string& prefix,
                          const std::optional<ElsasserValue>& z) const {
  for (const std::string_view name : {"ux", "uy", "bx", "by", "uz", "bz"}) {
    const int c = name[1] - 'x';
    if (c == d_.problem.components) break;
    std::optional<double> value;
    if (z) value = ((*z)[plus][c] + (name[0] == 'u' ? 1 : -1) * (*z)[minus][c]) / 2;
    row.add(prefix + std::string(name), value);
  }
}

Table Snapshot::probe_rows(const std::vector<Vector2>& points) const {
  Table rows;
  for (const Vector2& point : points) {
    std::optional<ElsasserValue> z;  // a line may cross a hole
    std::optional<double> p;
    if (const std::optional<Location> at = locator_.find(point)) {
      z = {value_at(d_, level_.z[plus], at->cell, at->basis),
           value_at(d_, level_.z[minus], at->cell, at->basis)};
      if (pressure_.size() > 0) p = value_at(d_.pressure_space, pressure_, at->cell, at->basis);
    }
    Record& row = rows.emplace_back().add("time", level_.t).add("x", point.x()).add("y", point.y());
    add_fields(row, "", z);
    row.add("p", p);
  }
  return rows;
}

Table Snapshot::line_rows(const Line& line, const Field& exact) const {
  Table rows = probe_rows(line.points);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].add("distance", (line.points[i] - line.points[0]).norm());
    if (!exact) continue;
    const bool inside = rows[i].maybe("ux").has_value();
    add_fields(rows[i], "exact_",
               inside ? std::optional(exact(line.points[i], level_.t)) : std::nullopt);
  }
  return rows;
}

std::string Snapshot::vtu() const {
  const auto curl = [&](const Vector& field) {
    return nodal_average(d_.mesh, d_.space, [&](int cell, const QuadraturePoint& q) {
      return local_vector_field(d_.space, cell, field).curl(q);
    });
  };
  const Vector p = nodal_average(d_.mesh, d_.space, [&](int cell, const QuadraturePoint& q) {
    return pressure_.size() > 0 ? value_at(d_.pressure_space, pressure_, cell, q) : 0;
  });
  const Vector u = velocity(level_.z);
  const Vector b = induced_field(level_.z);
  return to_vtu(d_.space, {{"u", u},
                           {"b", b},
                           {"z_plus", level_.z[plus]},
                           {"z_minus", level_.z[minus]},
                           {"p", p},
                           {"vorticity", curl(u)},
                           {"current", curl(b)}});
}

}  // namespace elsa
