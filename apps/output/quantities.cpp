#include "apps/output/quantities.hpp"

#include <algorithm>

#include "fem/norms.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

using FieldOf = Vector Moment::*;

bool is_negligible(const Moment& m, const Vector& values) {
  const double size = m.u.lpNorm<Eigen::Infinity>() + m.b.lpNorm<Eigen::Infinity>();
  return !(values.array().abs() > 1e-11 * size).any();
}

Quantity component(const std::string& name, FieldOf field, int c) {
  const auto of = [field, c](const Moment& m) -> CellFunction {
    if (c == m.d.problem.components) return [](int, const QuadraturePoint&) { return 0.0; };
    return [&m, field, c](int cell, const QuadraturePoint& q) {
      return q.phi.dot(local_values(m.d.space, cell, m.*field, c));
    };
  };
  return {.name = name, .of = of, .component = c};
}

Quantity third_component(const std::string& name, FieldOf field, const std::string& picture) {
  Quantity quantity = component(name, field, 2);
  quantity.picture = picture;
  quantity.contours = [field](const Moment& m) {
    const Vector values = (m.*field).tail(m.d.field_size() - 2 * m.d.space.size());
    return is_negligible(m, values) ? std::nullopt : std::optional(values);
  };
  return quantity;
}

/// Drawn with the lines of the field, which for b are those of B₀ + b.
Quantity curl(const std::string& name, FieldOf field, const std::string& picture) {
  const auto of = [field](const Moment& m) -> CellFunction {
    return [&m, field](int cell, const QuadraturePoint& q) {
      return local_vector_field(m.d.space, cell, m.*field).curl(q);
    };
  };
  const auto lines = [field](const Moment& m) -> std::optional<Vector> {
    const Vector planar = (m.*field).head(2 * m.d.space.size());
    if (is_negligible(m, planar)) return std::nullopt;
    const Vector2 uniform = field == &Moment::b ? m.d.problem.physics.b0 : Vector2::Zero();
    return m.lines.flux_function(planar, uniform);
  };
  return {name, of, picture, lines};
}

CellFunction pressure(const Moment& m) {
  if (m.pressure.size() == 0) return nullptr;
  return [&m](int cell, const QuadraturePoint& q) {
    return value_at(m.d.pressure_space, m.pressure, cell, q);
  };
}

std::vector<Quantity>& added_quantities() {
  static std::vector<Quantity> added;
  return added;
}

std::vector<Quantity> all_quantities() {
  std::vector<Quantity> all{component("ux", &Moment::u, 0),
                            component("uy", &Moment::u, 1),
                            component("bx", &Moment::b, 0),
                            component("by", &Moment::b, 1),
                            third_component("uz", &Moment::u, "third component of u"),
                            third_component("bz", &Moment::b, "third component of b"),
                            {"p", pressure},
                            curl("vorticity", &Moment::u, "vorticity and streamlines"),
                            curl("current", &Moment::b, "current and field lines")};
  std::ranges::sort(added_quantities(), {}, &Quantity::name);
  for (const Quantity& added : added_quantities()) {
    if (std::ranges::count(all, added.name, &Quantity::name) > 0) {
      throw std::logic_error("two quantities are called " + added.name);
    }
    all.push_back(added);
  }
  return all;
}

}  // namespace

Moment::Moment(const Discretisation& discretisation, FieldLines& field_lines, Level at, Vector p)
    : d(discretisation),
      lines(field_lines),
      level(std::move(at)),
      u(velocity(level.z)),
      b(induced_field(level.z)),
      pressure(std::move(p)) {}

const std::vector<Quantity>& quantities() {
  static const std::vector<Quantity> all = all_quantities();
  return all;
}

AddedQuantity::AddedQuantity(Quantity quantity) {
  added_quantities().push_back(std::move(quantity));
}

}  // namespace elsa
