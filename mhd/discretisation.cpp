#include "mhd/discretisation.hpp"

#include <stdexcept>

#include "fem/edge.hpp"
#include "fem/forms.hpp"
#include "fem/machine/threads.hpp"
#include "mhd/boundary/corners.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

Problem checked(Problem problem) {
  const Physics& physics = problem.physics;
  if (!(physics.nu >= 0 && physics.nu_m >= 0 && physics.b0.allFinite())) {
    throw std::invalid_argument("nu and nu_m must not be negative, and b0 must be finite");
  }
  if (problem.heat && !(problem.heat->kappa >= 0)) {
    throw std::invalid_argument("kappa must not be negative");
  }
  if (problem.boundary.size() > problem.mesh.parts.size()) {
    throw std::invalid_argument("there are more boundary conditions than the mesh has parts");
  }
  for (const BoundaryCondition& part : problem.boundary) {
    if (part.temperature && !problem.heat)
      throw std::invalid_argument("a wall has a temperature, but the problem has no heat");
  }
  if (problem.components != 2 && problem.components != 3) {
    throw std::invalid_argument("a field has two or three components");
  }
  if (!is_connected(problem.mesh)) {
    throw std::invalid_argument("the mesh is in several pieces; run each as a problem of its own");
  }
  check_sharp_places(problem);
  if (problem.grades_mesh) problem.mesh = graded_mesh(problem);
  if (problem.elements == Elements::scott_vogelius) problem.mesh = barycentric_split(problem.mesh);
  add_hole_vertices(problem);
  return problem;
}

void assemble_linear_terms(Discretisation& d) {
  d.mass = assemble(d.mesh, d.pattern, mass);
  d.stiffness = assemble(d.mesh, d.pattern, stiffness);
  const Pattern mixed(d.pressure_space, d.space);
  for (const int c : {0, 1}) {
    d.divergence[c] = assemble(d.mesh, mixed, [c](const Element& e) { return divergence(e, c); });
    d.gradient[c] = d.divergence[c].transpose();
  }
  d.hole_mass.resize(d.space.size(), d.space.size());
  for (const Hole& hole : d.boundary.holes())
    d.hole_mass.insert(hole.vertex, hole.vertex) = hole.area;
  d.hole_mass.makeCompressed();
}

/// Each pressure comes after the field at and around its vertex, which gives it a pivot. z₃ feels
/// no pressure, and is eliminated apart, after all the rest.
Turns turns_of_unknowns(const Discretisation& d) {
  const Turns vertices = dissect(d.mesh, d.boundary.periodic().node_pairs);
  const Turns nodes = turns_of(d.mesh, d.space, vertices);
  const int after_all = std::ranges::max(nodes) + 1;
  Turns all;
  for (int c = 0; c < d.problem.components; ++c) {
    for (const int turn : nodes) all.push_back(c < 2 ? turn : after_all + turn);
  }
  for (const Hole& hole : d.boundary.holes()) all[2 * d.space.size() + hole.vertex] = 2 * after_all;
  for (const int turn : turns_of(d.mesh, d.pressure_space, vertices)) all.push_back(turn);
  return all;
}

Vector nodal_b0(const Problem& problem, const Space& space) {
  Eigen::MatrixX2d b0 = problem.physics.b0.transpose().replicate(space.size(), 1);
  for (int i = 0; problem.varying_b0 && i < space.size(); ++i)
    b0.row(i) += problem.varying_b0(space.nodes[i]);
  return b0.reshaped();
}

std::shared_ptr<const Terms> collect_added_terms(const Discretisation& d) {
  auto terms = std::make_shared<Terms>();
  add_wall_terms(d, *terms);
  add_sharp_places(d, *terms);
  add_outflow_pressure(d, *terms);
  add_applied_field(d, *terms);
  add_drag(d, *terms);
  add_heat(d, *terms);
  add_sources(d, *terms);
  for (const auto& add_term : d.problem.added_terms) add_term(d, *terms);
  check_shapes(d, terms->linear);
  return terms;
}

/// A hole begins with the mean of b₃ on its wall.
void fill_holes(const Discretisation& d, Vector& z) {
  for (const Hole& hole : d.boundary.holes()) {
    Vector2 sums = Vector2::Zero();
    for (const BoundaryEdge& edge : hole.edges) {
      for (const EdgePoint& q : edge_quadrature(d.mesh, edge))
        sums += q.weight * Vector2(value_on_edge(d.mesh, edge, q, z, 3).z(), 1);
    }
    z[2 * d.space.size() + hole.vertex] = sums[0] / sums[1];
  }
}

/// The field nearest to u or b, or z±, that meets the constraints of that field.
class Projection {
 public:
  Projection(const Discretisation& d, int field)
      : d_(d),
        has_holes_(field == 1 && !d.boundary.holes().empty()),
        blocks_(make_blocks()),
        system_(blocks_, d.boundary.constraints(field), SolverKind::reuse, d.turns) {}

  Vector operator()(const Vector& field, const Vector& given) {
    Vector weighted = apply_to_components(d_.mass, field);
    if (has_holes_) weighted.tail(d_.space.size()) += d_.hole_mass * field.tail(d_.space.size());
    system_.set(blocks_, with_zero_pressure(d_, weighted), with_zero_pressure(d_, given));
    Vector x = with_zero_pressure(d_, field);
    system_.solve(x);
    system_.solve(x);  // from a fresh residual, to reach round-off in the continuity equation too
    return x.head(d_.field_size());
  }

 private:
  [[nodiscard]] std::vector<Block> make_blocks() const {
    std::vector<Block> blocks = saddle_point_blocks(d_, d_.mass);
    if (has_holes_) blocks.push_back({&d_.hole_mass, 2 * d_.space.size(), 2 * d_.space.size()});
    return blocks;
  }

  const Discretisation& d_;
  bool has_holes_;
  std::vector<Block> blocks_;
  LinearSystem system_;
};

}  // namespace

Discretisation::Discretisation(Problem given)
    : problem(checked(std::move(given))),
      mesh(problem.mesh),
      space(quadratic_space(mesh)),
      pressure_space(problem.elements == Elements::taylor_hood ? linear_space(mesh)
                                                               : discontinuous_linear_space(mesh)),
      boundary(problem, space, pressure_space),
      pattern(space, space),
      b0(nodal_b0(problem, space)),
      divergence_weights(elsa::divergence_weights(problem, boundary.periodic())) {
  run_both([this](int job) {
    if (job == 0) assemble_linear_terms(*this);
    if (job == 1) turns = turns_of_unknowns(*this);
  });
  added = collect_added_terms(*this);
}

bool fits(const Discretisation& d, const State& z) {
  if (std::ssize(z) != (d.problem.heat ? 3 : 2)) return false;
  return z[plus].size() == d.field_size() && z[minus].size() == d.field_size() &&
         (!d.problem.heat || z[temperature_group].size() == d.space.size());
}

Vector with_zero_pressure(const Discretisation& d, const Vector& field) {
  Vector unknowns = Vector::Zero(d.system_size());
  unknowns.head(d.field_size()) = field;
  return unknowns;
}

Vector applied_field(const Discretisation& d, double t) {
  Vector b0 = d.b0;
  for (int i = 0; d.problem.changing_b0 && i < d.space.size(); ++i)
    b0.reshaped(d.space.size(), 2).row(i) += d.problem.changing_b0(d.space.nodes[i], t);
  return b0;
}

State interpolate(const Discretisation& d, const Field& field, double t) {
  State z(2, Vector::Zero(d.field_size()));
  for (int node = 0; field && node < d.space.size(); ++node) {
    const ElsasserValue value = field(d.space.nodes[node], t);
    for (const int s : {plus, minus}) {
      for (int c = 0; c < d.problem.components; ++c) z[s][c * d.space.size() + node] = value[s][c];
    }
  }
  for (Vector& group : z) fill_holes(d, group);
  if (d.problem.heat) z.emplace_back(Vector::Zero(d.space.size()));
  return z;
}

void project(const Discretisation& d, std::deque<Level>& levels) {
  Projection nearest(d, 0);
  std::optional<Projection> nearest_b;
  if (d.problem.has_magnetic_walls()) nearest_b.emplace(d, 1);
  for (auto& [t, z] : levels) {
    const State g = d.boundary.values(t);
    if (nearest_b) {
      const Vector u = nearest(velocity(z), velocity(g));
      const Vector b = (*nearest_b)(induced_field(z), induced_field(g));
      for (const int s : {plus, minus}) z[s] = u + sign(s) * b;
    } else {
      for (const int s : {plus, minus}) z[s] = nearest(z[s], g[s]);
    }
    if (d.problem.heat) z.at(temperature_group) = fit_temperature(d, z.at(temperature_group), t);
  }
}

State project(const Discretisation& d, const State& z, double t) {
  std::deque<Level> levels{{t, z}};
  project(d, levels);
  return levels[0].z;
}

}  // namespace elsa
