// `accuracy`, and what a case leaves to it.
#include "apps/base/memory.hpp"
#include "apps/case/tables.hpp"
#include "fem/mesh/adapt.hpp"
#include "fem/mesh/curved.hpp"
#include "mhd/boundary/corners.hpp"

namespace elsa {

void read_accuracy(Scope& scope, const CaseOptions& options, Case& c) {
  AccuracyPlan& plan = c.accuracy;
  if (const Entry* entry = c.document.find("accuracy")) {
    plan.target = scope.number(*entry);
    if (!(plan.target >= 1e-6 && plan.target <= 0.3))
      entry->refuse(
          "this is the relative error that the results may have, from 1e-6 to 0.3. Write 0.01 for "
          "1%");
  }
  const Entry& mesh = c.document.at("mesh");
  const Entry* time = c.document.find("time");
  plan.is_mesh_given = mesh.has("cells") || mesh.has("size") || mesh.has("file");
  if (options.is_fixed) return;
  const bool is_typed = c.document.has("accuracy");
  plan.governs_mesh = is_typed || !plan.is_mesh_given;
  plan.governs_steps = time != nullptr && (is_typed || !time->has("step"));
  if (plan.governs())
    c.fingerprint["what accuracy governs"] =
        fmt::format("{} {}", plan.governs_mesh, plan.governs_steps);
}

void read_most_triangles(Scope& scope, Case& c) {
  double& most = c.accuracy.most_triangles;
  const Entry* entry = c.document.at("mesh").find("max_triangles");
  most = entry != nullptr ? scope.integer(*entry, 100, 2'000'000) : 200'000;
  if (!c.accuracy.governs_mesh || c.is_stored) return;
  if (entry == nullptr) {  // two passes' worth, with either solver
    while (most > 1000 && 2 * memory_for(c, most) > memory_limit())
      most = 100 * std::floor(0.009 * most);
    return;
  }
  entry->blame([&] { check_memory(memory_for(c, most)); });
  if (most < c.problem.mesh.cell_count())
    entry->refuse(fmt::format("the mesh that Elsa begins with has {} triangles already",
                              c.problem.mesh.cell_count()));
}

/// A file of straight triangles has only the vertices of its arcs.
void prepare_to_adapt(Case& c) {
  Problem& problem = c.problem;
  const Entry& table = c.document.at("mesh");
  const auto periodic = [&] { return match_periodic_sides(problem.mesh, problem.periodic); };
  const bool stays_straight =
      table.has("curved") ? !table.is_on("curved") : problem.elements == Elements::scott_vogelius;
  c.accuracy.rounds_polygons |= stays_straight && table.has("file");
  c.accuracy.rounds_polygons &= stays_straight;
  if (c.walls.fineness == 0) return;
  if (table.has("file") && !stays_straight && !problem.mesh.is_curved()) {
    curve_edges(problem.mesh, middles_on_curves(problem, periodic()), Folds::straighten);
    if (problem.mesh.is_curved())
      c.doubts.note(
          "arcs",
          "where the mesh's boundary turns gently from edge to edge, it is taken for an arc");
  }
  while (problem.mesh.cell_count() < 10'000) {
    std::vector<Wish> wishes;
    for (const auto& [edge, longest] : coarse_inlet_edges(problem, periodic()))
      wishes.push_back({edge_position(problem.mesh, edge, 0.5), 0,
                        scaled_normal(problem.mesh, edge).squaredNorm() / 8});
    const int before = problem.mesh.cell_count();
    problem.mesh = refine(problem.mesh, wishes, 0, problem.periodic, edge_middles);
    if (problem.mesh.cell_count() == before) return;
  }
}

}  // namespace elsa
