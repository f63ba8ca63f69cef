#include "apps/case/fields.hpp"

#include <algorithm>

namespace elsa {
namespace {

using Point = std::array<double, 3>;  // x, y, t

struct Derivatives {
  double first = 0;
  double second = 0;
};

/// Central differences of sixth order. muParser's own are too rough.
Derivatives differentiate(const Formula& f, Point at, double centre, std::size_t variable,
                          double h) {
  if (!f.uses(variable)) return {};
  constexpr std::array first{3.0 / 4, -3.0 / 20, 1.0 / 60};
  constexpr std::array second{3.0 / 2, -3.0 / 20, 1.0 / 90};
  const double origin = at[variable];
  Derivatives d;
  for (int k = 0; k < 3; ++k) {
    at[variable] = origin + (k + 1) * h;
    const double ahead = f(at) - centre;
    at[variable] = origin - (k + 1) * h;
    const double behind = f(at) - centre;
    d.first += first[k] * (ahead - behind) / h;
    d.second += second[k] * (ahead + behind) / (h * h);
  }
  return d;
}

Jet jet_of(const std::optional<Formula>& f, const Point& at, double h, double dt) {
  if (!f) return {};
  const double value = (*f)(at);
  const Derivatives x = differentiate(*f, at, value, 0, h);
  const Derivatives y = differentiate(*f, at, value, 1, h);
  return {value, differentiate(*f, at, value, 2, dt).first, x.first, y.first, x.second + y.second};
}

}  // namespace

FieldFormulas::FieldFormulas(const Entry& table, Scope& scope) {
  const auto read = [&](const Entry& entry, std::size_t index) {
    const Formula formula = scope.formula(entry, {"x", "y", "t"});
    if (formula.canonical() != "0") formulas_[index] = formula;
  };
  for (const std::size_t first : {0, 3}) {
    const Entry* vector = table.find(first == 0 ? "u" : "b");
    if (vector == nullptr) continue;
    const std::vector<Entry>& list = vector->as_list(2, 3);
    if (list.size() == 3 && list[1].tight != list[2].tight) {
      vector->refuse(
          "this could be three entries, or two with a decimal comma. Write decimals with a point, "
          "and put a space after each comma");
    }
    components_ = std::max(components_, static_cast<int>(list.size()));
    for (std::size_t c = 0; c < list.size(); ++c) read(list[c], first + c);
  }
  if (const Entry* p = table.find("p")) read(*p, pressure);
}

Field FieldFormulas::field() const {
  return [formulas = formulas_](const Vector2& x, double t) {
    Vector6 values = Vector6::Zero();
    for (int i = 0; i < 6; ++i) {
      if (const std::optional<Formula>& f = formulas[i]) values[i] = (*f)(Point{x.x(), x.y(), t});
    }
    return elsasser(values.head<3>(), values.tail<3>());
  };
}

ExactSolution FieldFormulas::exact_solution(double h, double dt) const {
  return {field(), [formulas = formulas_, h, dt](const Vector2& x, double t) {
            const auto jet = [&](std::size_t i) {
              return jet_of(formulas[i], {x.x(), x.y(), t}, h, dt);
            };
            return Flow<Jet>{{jet(0), jet(1), jet(2)}, {jet(3), jet(4), jet(5)}, jet(pressure)};
          }};
}

bool FieldFormulas::depends_on_time() const {
  return std::ranges::any_of(formulas_,
                             [](const std::optional<Formula>& f) { return f && f->uses(2); });
}

std::string FieldFormulas::canonical() const {
  std::string text;
  for (const std::optional<Formula>& f : formulas_)
    text.append(f ? f->canonical() : "0").append(";");
  return text;
}

double difference_spacing(const Mesh& mesh) {
  const Rectangle box = bounding_box(mesh.vertices);
  const double scale = (box.high - box.low).minCoeff();
  double height = scale;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int edge : mesh.triangle_edges[cell]) {
      const auto [a, b] = mesh.edges[edge];
      height = std::min(
          height, 2 * Element(mesh, cell).area() / (mesh.vertices[a] - mesh.vertices[b]).norm());
    }
  }
  // A quadrature point is at least 0.059 heights from any edge, and the stencil reaches 3h.
  return std::clamp(0.019 * height, 1e-4 * scale, 1e-3 * scale);
}

}  // namespace elsa
