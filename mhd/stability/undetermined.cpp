#include "mhd/stability/undetermined.hpp"

#include <algorithm>

#include "fem/edge.hpp"
#include "mhd/boundary/walls.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

constexpr double negligible = 1e-3;  // a curved wall's normals are no better than this

/// A uniform field along x, one along y, and a rotation, at the nodes. Each is of about size 1.
std::vector<Vector> rigid_motions(const Discretisation& d) {
  const Rectangle box = bounding_box(d.mesh.vertices);
  const int nodes = d.space.size();
  std::vector<Vector> motions(3, Vector::Zero(Eigen::Index{2} * nodes));
  for (int i = 0; i < nodes; ++i) {
    const Vector2 arm = (2 * d.space.nodes[i] - box.low - box.high) / (box.high - box.low).norm();
    motions[0][i] = motions[1][nodes + i] = 1;
    motions[2][i] = -arm.y();
    motions[2][nodes + i] = arm.x();
  }
  return motions;
}

/// What drives a current that brakes the motion: u × B₀, over the size of B₀. Unless a wall
/// conducts, a uniform electric field cancels its mean.
Vector braking(const Discretisation& d, const Vector& u) {
  const int nodes = d.space.size();
  if (d.b0.isZero(0)) return {};
  Vector drive =
      u.head(nodes).cwiseProduct(d.b0.tail(nodes)) - u.tail(nodes).cwiseProduct(d.b0.head(nodes));
  const auto takes_current = [](const BoundaryCondition& c) {
    return c.conductance_in_plane() > 0.0;
  };
  if (edges_where(d.problem, d.boundary.periodic(), takes_current).empty())
    drive.array() -= drive.mean();
  return drive / d.b0.norm();
}

std::vector<Vector> free_motions(const Discretisation& d) {
  const auto by_walls = [&](const Vector& u) { return violation(d.boundary.constraints(0), u); };
  return null_space(null_space(rigid_motions(d), by_walls),
                    [&](const Vector& u) { return braking(d, u); });
}

/// A flow along z is braked if B₀ crosses a conductor, or comes out of a hole.
bool brakes_flow_along_z(const Discretisation& d) {
  const double faint = negligible * d.b0.lpNorm<Eigen::Infinity>();
  const auto has_flux = [&](const std::vector<BoundaryEdge>& edges) {
    Vector2 sums = Vector2::Zero();
    for (const BoundaryEdge& edge : edges) {
      for (const EdgePoint& q : edge_quadrature(d.mesh, edge))
        sums +=
            q.weight * Vector2(value_on_edge(d.mesh, edge, q, d.b0, 2).head<2>().dot(q.normal), 1);
    }
    return std::abs(sums[0]) > faint * sums[1];
  };
  const auto takes_current = [](const BoundaryCondition& c) {
    return conducts(c) && c.conductance != 0.0;
  };
  return std::ranges::any_of(edges_where(d.problem, d.boundary.periodic(), takes_current),
                             [&](const BoundaryEdge& edge) { return has_flux({edge}); }) ||
         std::ranges::any_of(d.boundary.holes(), has_flux, &Hole::edges);
}

/// Whether b₃ can leak to the outside through a thin wall.
bool has_thin_outer_wall(const Discretisation& d) {
  const auto is_thin = [&](const BoundaryEdge& edge) {
    return d.problem.condition(edge.part).conductance.has_value();
  };
  auto count = std::ranges::count_if(d.mesh.boundary, is_thin);
  for (const Hole& hole : d.boundary.holes()) count -= std::ranges::count_if(hole.edges, is_thin);
  return count > 0;
}

/// Whether some source pushes this shape, and some source depends on it, as a drag does both.
bool is_set_by_sources(const Discretisation& d, Unknown first, const Vector& shape) {
  const int first_field = first == Unknown::temperature()
                              ? Local::temperature
                              : first.component + (first.is_magnetic() ? 3 : 0);
  const auto has = [&](const LocalSum& sum) {
    const Eigen::Index at = Eigen::Index{sum.at(0).field - first_field} * d.space.size();
    return sum[0].direction < 0 && at >= 0 && at < shape.size() &&
           !shape.segment(at, d.space.size()).isZero(negligible);
  };
  const auto reads = [&](const Source& source) { return std::ranges::any_of(source.inputs, has); };
  return std::ranges::any_of(d.problem.sources, has, &Source::test) &&
         std::ranges::any_of(d.problem.sources, reads);
}

/// The same for the linear part of a user's terms, which is tried on the shape from both sides.
bool is_set_by_pieces(const Discretisation& d, const Pieces& pieces, const Vector& shape) {
  Pieces transposed;
  double size = 0;
  for (const auto& [equation, unknown, factor, matrix] : pieces) {
    transposed.push_back({unknown, equation, factor, keep_matrix(matrix->transpose())});
    size += std::abs(factor) * matrix->norm();
  }
  const auto acts = [&](const Pieces& side) {
    return apply_pieces(d, side, shape).norm() > 1e-9 * size;
  };
  return acts(pieces) && acts(transposed);
}

bool fixes_none(const Constraints& constraints, int first, int count) {
  for (int i = first; i < first + count; ++i) {
    if (constraints.is_fixed(i)) return false;
  }
  return true;
}

}  // namespace

std::vector<Undetermined> undetermined_quantities(const Discretisation& d) {
  Terms users;
  for (const auto& add_term : d.problem.added_terms) add_term(d, users);
  std::vector<Undetermined> all;
  const auto add = [&](const char* name, int field, Unknown first, const Vector& values) {
    if (first.stays_zero(d.problem)) return;
    all.push_back({name, field, Vector::Zero(unknown_count(d))});
    all.back().shape.segment(first.start(d), values.size()) = values;
    if (is_set_by_sources(d, first, values) || is_set_by_pieces(d, users.linear, all.back().shape))
      all.pop_back();
  };
  const bool has_drag = d.problem.drag && !weighted_mass(d, d.problem.drag)->coeffs().isZero(0);
  for (const Vector& u : has_drag ? std::vector<Vector>() : free_motions(d))
    add("the mean flow or rotation", 0, Unknown::u(0), u);
  const HarmonicFields& harmonic = harmonic_fields(d);
  const char* without_current = "the part of b that has no current";
  for (const Vector& b : harmonic.uniform) add(without_current, 1, Unknown::b(0), b);
  for (const auto& b : harmonic.fields.colwise()) {
    const std::size_t before = all.size();
    add(without_current, 1, Unknown::b(0), b);
    if (all.size() > before) all.back().is_exact = false;
  }

  const int nodes = d.space.size();
  const Vector uniform = Vector::Ones(nodes);
  if (d.problem.heat && fixes_none(temperature_constraints(d), 0, nodes))
    add("the mean temperature", temperature_group, Unknown::temperature(), uniform);
  if (d.problem.components == 2) return all;

  const auto is_free = [&](int field) {
    return fixes_none(d.boundary.constraints(field), 2 * nodes, nodes);
  };
  if (is_free(0) && !has_drag && !brakes_flow_along_z(d))
    add("the mean flow along z", 0, Unknown::u(2), uniform);
  if (is_free(1) && !has_thin_outer_wall(d))
    add("the mean of b along z", 1, Unknown::b(2), uniform);
  return all;
}

}  // namespace elsa
