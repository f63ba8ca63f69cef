// What a case leaves unsaid of its walls, and what they ask of its mesh and its method.
#include <fmt/ranges.h>

#include "apps/base/memory.hpp"
#include "apps/case/tables.hpp"
#include "fem/edge.hpp"
#include "mhd/boundary/corners.hpp"

namespace elsa {
namespace {

/// The largest speed of the fluid through a part during the run, or 0 if that is only a wall.
double speed_through(const Case& c, int part) {
  const Mesh& mesh = c.problem.mesh;
  constexpr int samples = 7;
  double across = 0;
  double size = 0;
  double fastest = 0;
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (int k = 0; k <= samples && edge.part == part; ++k) {
      double flux = 0;
      for (const EdgePoint& q : edge_quadrature(mesh, edge)) {
        const ElsasserValue z = c.problem.condition(part).value(
            q.x, std::lerp(c.time.start, c.time.end, std::sqrt(1.0 * k / samples)));
        flux += q.weight * q.normal.dot((z[plus] + z[minus]).head<2>());
        size += q.weight * (z[plus] + z[minus]).head<2>().norm();
      }
      across += std::abs(flux);
      fastest = std::max(fastest, std::abs(flux) / 2 / scaled_normal(mesh, edge).norm());
    }
  }
  return across > 1e-3 * size ? fastest : 0;
}

void insulate(const std::set<int>& parts, Case& c) {
  std::vector<std::string> names;
  for (const int part : parts) {
    const std::string& name = c.problem.mesh.parts[part].name;
    names.push_back(in_quotes(name));
    c.problem.boundary[part].magnetic = MagneticWall::insulating;
    c.fingerprint["boundary." + name + ".magnetic"] = name_of(MagneticWall::insulating);
  }
  if (parts.empty() || c.problem.heat || c.method.nonlinear != Nonlinear::partitioned) return;
  const bool is_in_method = c.document.has("method") && c.method.scheme != SchemeKind::bdf2 &&
                            c.time.scheme.nonlinear != Nonlinear::partitioned;
  c.document.at(is_in_method ? "method" : "time")
      .refuse(fmt::format(
          "a wall that says nothing of b insulates, and the partitioned iteration, which pim, bdf2 "
          "and anderson imply, cannot take that. Leave the choice to Elsa, or ask for the paper's "
          "wall: add the line b = [0, 0] to [boundary.PART] for {}",
          fmt::join(names, ", ")));
}

/// Whether Alfvén waves run upstream through an outflow, before diffusion has taken them. A free b
/// says nothing of what they bring.
bool lets_waves_in(const Problem& problem, const BoundaryEdge& edge) {
  double speed = 0;
  for (const BoundaryCondition& part : problem.boundary) speed = std::max(speed, part.inlet_speed);
  const double alfven = std::abs(problem.physics.b0.dot(nodal_normals(problem.mesh, edge)[1]));
  return alfven > 0.7 * speed && alfven * range_of(problem.mesh) > 8 * problem.physics.nu_plus();
}

/// A free outflow stands for an endless straight channel in a uniform field, whose own walls fix
/// the electric field. A better conductor upstream, a B₀ that varies, a second such channel or a
/// slanted cut contradicts that. The outflow must then insulate.
std::set<int> overruled_outflows(const Problem& problem) {
  std::map<int, double> beside;  // the best conductance that each outflow touches
  std::set<int> given;           // the parts beside the paper's wall, which are left to the user
  std::set<int> unfit;
  int ends = 0;  // of outflows, where they meet a wall
  double best = 0;
  for (const Joint& joint :
       joints_of(problem, match_periodic_sides(problem.mesh, problem.periodic))) {
    for (const auto& [edge, other] :
         {std::pair{joint.arriving, joint.leaving.part}, {joint.leaving, joint.arriving.part}}) {
      const double conductance = problem.condition(other).conductance_in_plane().value_or(0);
      best = std::max(best, conductance);
      if (!is_plain_outflow(problem.condition(edge.part))) continue;
      beside[edge.part] = std::max(beside[edge.part], conductance);
      if (problem.condition(other).type == BoundaryType::outflow) continue;
      ++ends;
      if (std::abs(std::cos(joint.turn)) > 0.005 || lets_waves_in(problem, edge))
        unfit.insert(edge.part);
      if (type_for(1, problem.condition(other)) == BoundaryType::value) given.insert(edge.part);
    }
  }
  std::set<int> parts;
  for (const auto& [part, conductance] : beside) {
    const bool is_one_of_several = conductance < HUGE_VAL && ends > 2;
    const bool is_overruled = conductance < best || problem.varying_b0 || problem.changing_b0 ||
                              is_one_of_several || unfit.contains(part);
    if (is_overruled && !given.contains(part)) parts.insert(part);
  }
  return parts;
}

}  // namespace

void settle_walls(Case& c, bool has_field) {
  Problem& problem = c.problem;
  c.walls.has_field = problem.has_field = has_field;
  problem.moves_in_plane =
      problem.components == 2 || c.walls.drives_plane || c.modes || problem.changing_b0;
  c.walls.is_settled = true;
  for (int part = 0; part < std::ssize(problem.boundary); ++part) {
    BoundaryCondition& condition = problem.boundary[part];
    condition.is_of_format_1 = c.walls.are_of_format_1;
    if (condition.value && !condition.is_of_format_1)
      condition.inlet_speed = speed_through(c, part);
  }
  if (has_field && !c.walls.are_of_format_1) {
    insulate(c.walls.silent, c);
    for (const int part : overruled_outflows(problem)) {
      problem.boundary[part].magnetic = MagneticWall::insulating;
      c.doubts.add(
          {Doubt::Kind::choice, fmt::format("outflow {}", part),
           fmt::format(
               "the outflow {} insulates, since it cannot stand for an endless channel here",
               in_quotes(problem.mesh.parts[part].name))});
    }
  }
  const auto leaves_b_free = [](const BoundaryCondition& part) {
    return part.type == BoundaryType::outflow && !part.magnetic;
  };
  const Entry* forcing = c.document.find("forcing");
  if (forcing != nullptr && forcing->has("emf") &&
      std::ranges::any_of(problem.boundary, leaves_b_free))
    forcing->at("emf").refuse(
        "an outflow needs a condition for b then. Give it magnetic = \"insulating\"");
  problem.weighs_divergence = has_field && !c.walls.are_of_format_1;
  problem.grades_mesh = false;  // it is done here, so that the checkpoint has the graded one
  const Entry& cause = c.document.has("boundary") ? c.document.at("boundary") : c.document;
  if (c.accuracy.governs_mesh) prepare_to_adapt(c);
  if (c.walls.fineness > 0)
    problem.mesh =
        c.document.at("mesh").blame([&] { return graded_mesh(problem, c.walls.fineness); });
  if (c.is_stored) return;
  (problem.heat ? c.document.at("temperature") : cause).blame([&] {
    check_method_for_problem(c.method, problem);
    if (needs_newton(c))
      check_memory(
          memory_for(c, problem.mesh.cell_count()),
          c.modes ? "Choose a coarser mesh, or a smaller modes.count" : "Choose a coarser mesh");
  });
}

}  // namespace elsa
