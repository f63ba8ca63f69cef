#include "apps/case/tables.hpp"

namespace elsa {
namespace {

/// The current and the divergence, from a gradient that has a row for each component.
Vector2 sources_of(const Eigen::Matrix2d& gradient) {
  return {gradient(1, 0) - gradient(0, 1), gradient.trace()};
}

/// By the formulas' exact derivatives. Coefficients with five digits pass.
void check_no_sources(const Entry& entry, const Case& c, double t) {
  const Mesh& mesh = c.problem.mesh;
  const double size = std::sqrt(area(mesh));
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Vector2 x = Element(mesh, cell).position({0.3, 0.33, 0.37});
    const Jet a = c.b0[0].jet({x.x(), x.y(), t});
    const Jet b = c.b0[1].jet({x.x(), x.y(), t});
    const Eigen::Matrix2d gradient{{a.dx, a.dy}, {b.dx, b.dy}};
    const Vector2 sources = sources_of(gradient);
    if (sources.norm() <= 1e-4 * gradient.norm() + 1e-10 * c.problem.b0_at(x, t).norm() / size)
      continue;
    const bool is_current = std::abs(sources[0]) > std::abs(sources[1]);
    entry.refuse(fmt::format(
        "an applied field has no current and no divergence, and at {} this one has the {} "
        "{:.3g}.{}",
        to_string(x), is_current ? "current" : "divergence", sources[is_current ? 0 : 1],
        is_current ? " A field that carries current belongs in initial.b" : ""));
  }
}

void check_periodic(const Entry& entry, const Problem& problem, double t) {
  const std::vector<Vector2>& vertices = problem.mesh.vertices;
  double size = 0;
  for (const Vector2& x : vertices) size = std::max(size, problem.b0_at(x, t).norm());
  for (const auto& [a, b] : match_periodic_sides(problem.mesh, problem.periodic).node_pairs) {
    if (std::max(a, b) < std::ssize(vertices) &&
        (problem.b0_at(vertices[a], t) - problem.b0_at(vertices[b], t)).norm() > 0.01 * size)
      entry.refuse(fmt::format("it differs at {} and {}, which the periodic sides make one point",
                               to_string(vertices[a]), to_string(vertices[b])));
  }
}

/// A jump or a pole is a current or a source that no derivative at a point shows. The interpolant
/// has it.
void check_interpolant(const Entry& entry, Case& c, double t) {
  Problem problem = c.problem;
  while (c.accuracy.governs_mesh && problem.mesh.cell_count() < 10'000)
    problem.mesh = refine_uniformly(problem.mesh);
  std::pair<double, Vector2> worst{0, Vector2::Zero()};
  double sources = 0;
  double whole = 0;
  for (int cell = 0; cell < problem.mesh.cell_count(); ++cell) {
    const Element element(problem.mesh, cell);
    LocalVectorField b0;
    for (int i = 0; i < 6; ++i)
      b0.nodal.row(i) = problem.b0_at(element.position(node_coordinates()[i]), t);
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
  if (!c.accuracy.governs_mesh)
    c.doubts.warn("b0", text + ". To let Elsa refine it, add --set accuracy=0.01");
}

void read_b0(const Entry& entry, Scope& scope, Case& c) {
  if (entry.children.size() == 3 && !entry.may_hold_decimal_comma()) {
    entry.refuse(
        "b0 has two entries, in the plane. A uniform field normal to the plane exerts no force "
        "on a flow that does not vary along it, so leave the third entry out");
  }
  const std::vector<Entry>& pair = entry.as_list(2, 2);
  const std::vector b0{scope.formula(pair[0]), scope.formula(pair[1])};
  const auto uses = [&](int variable) { return b0[0].uses(variable) || b0[1].uses(variable); };
  if (!uses(0) && !uses(1) && !uses(2)) {
    c.problem.physics.b0 = scope.point(entry);
    c.walls.has_field |= !c.problem.physics.b0.isZero(0);
    return;
  }
  c.b0 = b0;
  c.walls.has_field = true;
  const auto field = [b0](const Vector2& x, double t) { return Vector2(b0[0](x, t), b0[1](x, t)); };
  if (uses(2)) {
    if (!c.document.has("time")) entry.refuse("for [steady] and [modes] it must not use t");
    c.problem.changing_b0 = field;
    note_if_timed({std::nullopt, std::nullopt, std::nullopt, b0[0], b0[1]}, {}, c);
  } else {
    c.problem.varying_b0 = [field](const Vector2& x) { return field(x, 0); };
  }
  c.fingerprint["physics.b0"] = fmt::format("{};{}", b0[0].canonical(), b0[1].canonical());
}

void read_drag(const Formula& drag, Case& c) {
  if (drag.canonical() == "0") return;
  c.problem.drag = [drag](const Vector2& x) {
    const double value = drag(x, 0);
    if (value < 0)
      drag.refuse(fmt::format("must not be negative, and is {:g} at {}", value, to_string(x)));
    return value;
  };
  c.fingerprint["physics.drag"] = drag.canonical();
}

void read_heat(const Entry& table, Scope& scope, Case& c) {
  table.allow({"kappa", "buoyancy"});
  const double kappa = scope.not_negative(table.at("kappa"));
  Problem::Heat& heat = c.problem.heat.emplace(Problem::Heat{kappa, nullptr, nullptr});
  c.fingerprint["temperature.kappa"] = fmt::format("{}", kappa);
  if (!table.has("buoyancy")) return;

  std::vector<Formula> parts;
  for (const Entry& part : vector_entries(table.at("buoyancy"), c)) {
    parts.push_back(steady_formula(part, scope));
    c.fingerprint["temperature.buoyancy"] += parts.back().canonical() + ';';
  }
  c.walls.drives_plane |= parts[0].canonical() != "0" || parts[1].canonical() != "0";
  heat.buoyancy = [parts](const Vector2& x) {
    return Vector3(parts[0](x, 0), parts[1](x, 0), parts.size() == 3 ? parts[2](x, 0) : 0);
  };
}

}  // namespace

void read_physics(Scope& scope, Case& c) {
  const Entry& table = c.document.at("physics");
  const auto diffusivity = [&](const std::string& key) {
    const double value = scope.not_negative(table.at(key));
    c.fingerprint["physics." + key] = fmt::format("{}", value);
    return value;
  };
  const Physics& physics = c.problem.physics = {diffusivity("nu"), diffusivity("nu_m")};
  if (const Entry* b0 = table.find("b0")) read_b0(*b0, scope, c);
  if (c.b0.empty())
    c.fingerprint["physics.b0"] = fmt::format("{},{}", physics.b0.x(), physics.b0.y());
  if (const Entry* drag = table.find("drag")) read_drag(steady_formula(*drag, scope), c);
  if (const Entry* heat = c.document.find("temperature")) read_heat(*heat, scope, c);
}

void check_varying_b0(Case& c) {
  const Entry& entry = c.document.at("physics").at("b0");
  const int samples = c.problem.changing_b0 ? 6 : 1;
  for (int k = 1; k <= samples; ++k) {  // unevenly, so that no period hides between them
    const double t = std::lerp(c.time.start, c.time.end, std::sqrt(1.0 * k / samples));
    check_no_sources(entry, c, t);
    check_interpolant(entry, c, t);
    if (c.is_new) check_periodic(entry, c.problem, t);
  }
}

}  // namespace elsa
