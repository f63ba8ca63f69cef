#include "apps/pages/views.hpp"

#include "apps/base/text.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

Lines lines_for(const Quantity& quantity) {
  if (quantity.is_of_duct || quantity.component == 2) return Lines::current_lines;
  const bool is_magnetic =
      quantity.name == "current" || (quantity.component && quantity.name[0] == 'b');
  return is_magnetic ? Lines::field_lines : Lines::streamlines;
}

View size_view(const std::string& name, const std::string& title, Lines lines,
               const Vector3& weights) {
  const auto of = [weights](const Moment& m) -> CellFunction {
    Vector field = weights[0] * m.u + weights[1] * m.b;
    field.head(m.b0.size()) += weights[2] * m.b0;
    return [&d = m.d, field](int cell, const QuadraturePoint& q) {
      return value_at(d, field, cell, q).norm();
    };
  };
  return {{name, of, title}, lines, weights};
}

}  // namespace

/// A pressure that balances a force leaves a trace of it, which moves the fluid until viscosity
/// stops it.
double rounding_in(const Moment& m) {
  const double p =
      m.solution.pressure.size() > 0 ? m.solution.pressure.lpNorm<Eigen::Infinity>() : 0;
  const double pushed =
      std::fmin(p * side_lengths(m.d.mesh).maxCoeff() / m.d.problem.physics.nu, 1e3 * std::sqrt(p));
  return 1e-10 * (m.u.lpNorm<Eigen::Infinity>() + m.b.lpNorm<Eigen::Infinity>()) + 1e-14 * pushed;
}

double View::noise(const Moment& m) const {
  if (!weights.isZero() || component) return rounding_in(m);
  const Rectangle box = bounding_box(m.d.mesh.vertices);
  if (name == "potential")
    return rounding_in(m) * (m.b0.lpNorm<Eigen::Infinity>() * (box.high - box.low).norm() +
                             m.d.problem.physics.nu_m);
  if (name == "vorticity" || name == "current" || is_of_duct)
    return 100 * rounding_in(m) / (box.high - box.low).norm();
  return name == "p" || name == "p_fluid" ? 1e12 * rounding_in(m) * rounding_in(m) : 0;
}

std::vector<View> views_of(const Problem& problem) {
  std::vector<View> views{size_view("speed", "Speed |u|", Lines::streamlines, {1, 0, 0}),
                          size_view("b", "Induced field |b|", Lines::field_lines, {0, 1, 0}),
                          size_view("B", "Magnetic field |B₀ + b|", Lines::field_lines, {0, 1, 1}),
                          size_view("z_plus", "Elsässer field |z⁺|", Lines::none, {1, 1, 0}),
                          size_view("z_minus", "Elsässer field |z⁻|", Lines::none, {1, -1, 0})};
  for (const Quantity& quantity : quantities()) {
    if (!quantity.picture.empty() && quantity.applies_to(problem))
      views.push_back({quantity, lines_for(quantity)});
  }
  return views;
}

bool is_visible(const Moment& moment, const Vector& values) {
  return (values.array().abs() > 10 * rounding_in(moment)).any();
}

std::optional<Vector> find_lines(Lines lines, const Moment& moment) {
  if (lines == Lines::none) return std::nullopt;
  if (lines == Lines::current_lines) {
    const Vector third = moment.b.tail(moment.d.space.size());
    const bool has_current =
        moment.d.problem.components == 3 && is_visible(moment, third.array() - third[0]);
    return has_current ? std::optional(third) : std::nullopt;
  }
  const bool is_magnetic = lines == Lines::field_lines;
  Vector planar = (is_magnetic ? moment.b : moment.u).head(2 * moment.d.space.size());
  if (is_magnetic) planar += moment.b0;
  if (!is_visible(moment, planar)) return std::nullopt;
  const Vector psi = flux_function(moment.d, planar);
  return psi.maxCoeff() > psi.minCoeff() ? std::optional(psi) : std::nullopt;
}

Picture picture_of(const Moment& moment, const View& view, std::optional<double> span) {
  Picture picture{"", view.picture, view.of(moment), find_lines(view.lines, moment)};
  if (!picture.colour)
    picture.colour = [](int /*cell*/, const QuadraturePoint& /*q*/) { return NAN; };
  if (picture.contours) picture.title += " and " + replace_all(name_of(view.lines), "-", " ");
  if (span) picture.title += ", t = " + time_text(moment.solution.t, *span);
  return picture;
}

}  // namespace elsa
