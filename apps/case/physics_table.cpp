#include <fmt/format.h>

#include <cmath>

#include "apps/case/tables.hpp"
#include "fem/assembly.hpp"

namespace elsa {
namespace {

double at_point(const Formula& formula, const Vector2& x) {
  return formula(std::array{x.x(), x.y(), 0.0});
}

std::array<Formula, 2> b0_formulas(const Entry& b0, Scope& scope) {
  if (b0.children.size() == 3 && !b0.may_hold_decimal_comma()) {
    b0.refuse(
        "b0 has two entries, in the plane. A uniform field normal to the plane exerts no force "
        "on a flow that does not vary along it, so leave the third entry out");
  }
  const std::vector<Entry>& pair = b0.as_list(2, 2);
  return {steady_formula(pair[0], scope), steady_formula(pair[1], scope)};
}

bool varies(const std::array<Formula, 2>& b0) {
  return b0[0].uses(0) || b0[0].uses(1) || b0[1].uses(0) || b0[1].uses(1);
}

/// The current and the divergence, from a gradient that has a row for each component.
Vector2 sources_of(const Eigen::Matrix2d& gradient) {
  return {gradient(1, 0) - gradient(0, 1), gradient.trace()};
}

/// By the formulas' exact derivatives. Coefficients with five digits pass.
void check_no_sources(const Entry& entry, const Case& c) {
  const Mesh& mesh = c.problem.mesh;
  const double size = std::sqrt(area(mesh));
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Vector2 x = Element(mesh, cell).position({0.3, 0.33, 0.37});
    const Eigen::Matrix2d gradient = c.b0_gradient(x);
    const Vector2 sources = sources_of(gradient);
    if (sources.norm() <= 1e-4 * gradient.norm() + 1e-10 * c.problem.varying_b0(x).norm() / size)
      continue;
    const bool is_current = std::abs(sources[0]) > std::abs(sources[1]);
    entry.refuse(fmt::format(
        "an applied field has no current and no divergence, and at {} this one has the {} "
        "{:.3g}.{}",
        to_string(x), is_current ? "current" : "divergence", sources[is_current ? 0 : 1],
        is_current ? " A field that carries current belongs in initial.b" : ""));
  }
}

/// A jump or a pole is a current or a source that no derivative at a point shows. The interpolant
/// has it.
void check_interpolant(const Entry& entry, Case& c) {
  const Problem& problem = c.problem;
  std::pair<double, Vector2> worst{0, Vector2::Zero()};
  double sources = 0;
  double whole = 0;
  for (int cell = 0; cell < problem.mesh.cell_count(); ++cell) {
    const Element element(problem.mesh, cell);
    LocalVectorField b0;
    for (int i = 0; i < 6; ++i)
      b0.nodal.row(i) = problem.varying_b0(element.position(node_coordinates()[i]));
    for (const QuadraturePoint& q : element.points()) {
      const Eigen::Matrix2d gradient = b0.nodal.transpose() * q.grad_phi;
      const double share = q.weight * sources_of(gradient).squaredNorm();
      if (share > worst.first) worst = {share, q.x};
      sources += share;
      whole += q.weight * gradient.squaredNorm() + 1e-16 * b0.value(q).squaredNorm();
    }
  }
  if (sources <= 0.05 * 0.05 * whole) return;
  const std::string text = fmt::format(
      "on this mesh the applied field has a current or a divergence of {:.0f}% of its gradient, "
      "most of all near {}. It has a jump or a pole there, or the mesh is too coarse for it",
      100 * std::sqrt(sources / whole), to_string(worst.second));
  if (sources > 0.3 * 0.3 * whole) entry.refuse(text);
  c.doubts.warn("b0", text);
}

void read_varying_b0(const Entry& entry, const std::array<Formula, 2>& b0, Case& c) {
  c.problem.varying_b0 = [b0](const Vector2& x) {
    return Vector2(at_point(b0[0], x), at_point(b0[1], x));
  };
  c.b0_gradient = [b0](const Vector2& x) {
    const Jet a = b0[0].jet({x.x(), x.y(), 0});
    const Jet b = b0[1].jet({x.x(), x.y(), 0});
    return Eigen::Matrix2d{{a.dx, a.dy}, {b.dx, b.dy}};
  };
  check_no_sources(entry, c);
  check_interpolant(entry, c);
  c.fingerprint["physics.b0"] = fmt::format("{};{}", b0[0].canonical(), b0[1].canonical());
}

void read_drag(const Formula& drag, Case& c) {
  if (drag.canonical() == "0") return;
  c.problem.drag = [drag](const Vector2& x) {
    const double value = at_point(drag, x);
    if (value < 0)
      drag.refuse(fmt::format("must not be negative, and is {:g} at {}", value, to_string(x)));
    return value;
  };
  c.fingerprint["physics.drag"] = drag.canonical();
}

}  // namespace

void read_physics(Scope& scope, Case& c) {
  const Entry& table = c.document.at("physics");
  const auto diffusivity = [&](const std::string& key) {
    const double value = scope.not_negative(table.at(key));
    c.fingerprint["physics." + key] = fmt::format("{}", value);
    return value;
  };
  Physics& physics = c.problem.physics = {diffusivity("nu"), diffusivity("nu_m")};
  if (const Entry* b0 = table.find("b0"); b0 != nullptr && !varies(b0_formulas(*b0, scope)))
    physics.b0 = scope.point(*b0);
  c.fingerprint["physics.b0"] = fmt::format("{},{}", physics.b0.x(), physics.b0.y());
}

void read_varying_physics(Scope& scope, Case& c) {
  const Entry& table = c.document.at("physics");
  if (const Entry* drag = table.find("drag")) read_drag(steady_formula(*drag, scope), c);
  const Entry* entry = table.find("b0");
  if (entry == nullptr) return;
  const std::array<Formula, 2> b0 = b0_formulas(*entry, scope);
  if (varies(b0)) read_varying_b0(*entry, b0, c);
}

}  // namespace elsa
