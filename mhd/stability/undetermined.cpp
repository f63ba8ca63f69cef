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

/// By how much a planar field misses each of its constraints.
Vector violation(const Constraints& constraints, const Vector& field) {
  std::vector<double> misses;
  for (int i = 0; i < field.size(); ++i) {
    const auto [root, factor] = constraints.resolve(i);
    if (constraints.is_fixed(i)) {
      misses.push_back(field[i]);
    } else if (root != i) {
      misses.push_back(field[i] - factor * field[root]);
    }
  }
  return Vector::Map(misses.data(), std::ssize(misses)) / std::sqrt(misses.size() + 1);
}

/// What drives a current that brakes the motion: u × B₀, over the size of B₀. Unless a wall
/// conducts, a uniform electric field cancels its mean.
Vector braking(const Discretisation& d, const Vector& u) {
  const int nodes = d.space.size();
  if (d.b0.isZero(0)) return {};
  Vector drive =
      u.head(nodes).cwiseProduct(d.b0.tail(nodes)) - u.tail(nodes).cwiseProduct(d.b0.head(nodes));
  if (d.boundary.edges(BoundaryType::slip, 1).empty()) drive.array() -= drive.mean();
  return drive / d.b0.norm();
}

/// The combinations of the candidates for which a linear map vanishes, by Gram and Schmidt.
std::vector<Vector> null_space(const std::vector<Vector>& candidates,
                               const std::function<Vector(const Vector&)>& map) {
  std::vector<Vector> null;
  std::vector<Vector> others;  // their images are orthonormal
  for (Vector candidate : candidates) {
    for (const Vector& other : others) candidate -= map(other).dot(map(candidate)) * other;
    const double left = map(candidate).norm();
    if (left < negligible) {
      null.push_back(candidate);
    } else {
      others.emplace_back(candidate / left);
    }
  }
  return null;
}

std::vector<Vector> free_motions(const Discretisation& d) {
  const auto by_walls = [&](const Vector& u) { return violation(d.boundary.constraints(0), u); };
  return null_space(null_space(rigid_motions(d), by_walls),
                    [&](const Vector& u) { return braking(d, u); });
}

std::vector<Vector> free_fields(const Discretisation& d) {
  if (!d.boundary.edges(BoundaryType::value, 1).empty()) return {};
  const auto is_plain_outflow = [](const BoundaryCondition& condition) {
    return condition.type == BoundaryType::outflow && !condition.magnetic;
  };
  if (edges_where(d.problem, d.boundary.periodic(), is_plain_outflow).empty())
    return harmonic_fields(d);
  std::vector<Vector> uniform = rigid_motions(d);  // an outflow resists any gradient
  uniform.pop_back();
  return null_space(uniform,
                    [&](const Vector& b) { return violation(d.boundary.constraints(1), b); });
}

/// A conductor that B₀ crosses brakes a flow along z.
bool b0_crosses_conductor(const Discretisation& d) {
  const double strength = d.b0.lpNorm<Eigen::Infinity>();
  return std::ranges::any_of(d.boundary.edges(BoundaryType::slip, 1),
                             [&](const BoundaryEdge& edge) {
                               const EdgePoint q = edge_quadrature(d.mesh, edge)[1];
                               const Vector2 b0 = value_on_edge(d.mesh, edge, q, d.b0, 2).head<2>();
                               return d.problem.condition(edge.part).conductance != 0.0 &&
                                      std::abs(b0.dot(q.normal)) > negligible * strength;
                             });
}

bool fixes_none(const Constraints& constraints, int first, int count) {
  for (int i = first; i < first + count; ++i) {
    if (constraints.is_fixed(i)) return false;
  }
  return true;
}

}  // namespace

std::vector<Undetermined> undetermined_quantities(const Discretisation& d) {
  std::vector<Undetermined> all;
  const auto add = [&](const char* name, int field, Unknown first, const Vector& values) {
    all.push_back({name, field, Vector::Zero(unknown_count(d))});
    all.back().shape.segment(first.start(d), values.size()) = values;
  };
  const bool has_drag = d.problem.drag && !weighted_mass(d, d.problem.drag)->coeffs().isZero(0);
  for (const Vector& u : has_drag ? std::vector<Vector>() : free_motions(d))
    add("the mean flow or rotation", 0, Unknown::u(0), u);
  for (const Vector& b : free_fields(d))
    add("the part of b that has no current", 1, Unknown::b(0), b);

  const int nodes = d.space.size();
  const Vector uniform = Vector::Ones(nodes);
  if (d.problem.heat && fixes_none(temperature_constraints(d), 0, nodes))
    add("the mean temperature", temperature_group, Unknown::temperature(), uniform);
  if (d.problem.components == 2) return all;

  const auto is_free = [&](int field) {
    return fixes_none(d.boundary.constraints(field), 2 * nodes, nodes);
  };
  const auto is_thin = [](const BoundaryCondition& condition) {
    return condition.conductance.has_value();
  };
  if (is_free(0) && !has_drag && !b0_crosses_conductor(d))
    add("the mean flow along z", 0, Unknown::u(2), uniform);
  if (is_free(1) && std::ranges::none_of(d.problem.boundary, is_thin))
    add("the mean of b along z", 1, Unknown::b(2), uniform);
  return all;
}

}  // namespace elsa
