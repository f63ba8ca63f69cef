#include "mhd/boundary/boundary.hpp"

#include <algorithm>
#include <span>

#include "fem/edge.hpp"
#include "mhd/boundary/corners.hpp"
#include "mhd/boundary/flux.hpp"
#include "mhd/boundary/openings.hpp"
#include "mhd/boundary/temperature.hpp"

namespace elsa {
namespace {

/// Where two parts disagree, each has its way with the component normal to itself. So a lid cannot
/// leak through the walls beside it. What that leaves open goes to the smaller value.
Vector3 corner_value(const Vector3& a, const Vector2& normal_a, const Vector3& b,
                     const Vector2& normal_b) {
  if (a == b) return a;
  Vector3 value = a.norm() <= b.norm() ? a : b;
  const double sine = cross(normal_a, normal_b);
  if (std::abs(sine) > 0.5) {  // a corner of 30° or more
    const Vector2 mix = normal_a.dot(a.head<2>()) * normal_b - normal_b.dot(b.head<2>()) * normal_a;
    value.head<2>() = Vector2(mix.y(), -mix.x()) / sine;
  }
  return value;
}

}  // namespace

Boundary::Boundary(const Problem& problem, const Space& space, const Space& pressure_space)
    : problem_(problem),
      space_(space),
      periodic_(match_periodic_sides(problem.mesh, problem.periodic)),
      holes_(holes_of(problem, periodic_)) {
  check_walls(problem, periodic_);
  check_openings(problem, periodic_);
  for (const Hole& hole : holes_)
    periodic_.node_pairs.push_back({hole.edges[0].ends[0], hole.vertex});
  fields_.push_back(make_conditions(0, pressure_space));
  if (problem.has_magnetic_walls()) fields_.push_back(make_conditions(1, pressure_space));
}

Boundary::Conditions Boundary::make_conditions(int field, const Space& pressure_space) const {
  const int first_pressure = problem_.components * space_.size();
  Conditions made{!edges(BoundaryType::outflow, field).empty(), find_given_nodes(field),
                  Constraints(first_pressure + pressure_space.size())};
  Constraints& constraints = made.constraints;
  for (int offset = 0; offset < first_pressure; offset += space_.size()) {
    for (const auto& [node, claims] : made.given) constraints.fix(offset + node);
    const bool is_b3 = field == 1 && offset == 2 * space_.size();  // in which a hole is its own
    for (const auto& [a, b] : std::span(periodic_.node_pairs)
                                  .first(periodic_.node_pairs.size() - (is_b3 ? holes_.size() : 0)))
      constraints.tie(offset + b, offset + a);
  }
  for (const auto& [a, b] : periodic_.node_pairs) {
    const bool has_pressure =
        problem_.elements == Elements::taylor_hood && a < problem_.mesh.vertex_count();
    if (has_pressure) constraints.tie(first_pressure + b, first_pressure + a);
  }
  constrain_walls(problem_, space_, periodic_, field, constraints);
  if (field == 1 && problem_.components == 3) insulate_third_component(constraints);
  if (field == 1 && problem_.weighs_divergence)
    relax_divergence(problem_, periodic_, pressure_space, first_pressure, constraints);
  if (!made.is_open) constraints.fix(first_pressure);
  return made;
}

/// On an insulator b₃ has the value that it has beyond: a hole's own, or the zero of the outside.
void Boundary::insulate_third_component(Constraints& constraints) const {
  const int third = 2 * space_.size();
  std::map<int, int> beyond;
  for (const Hole& hole : holes_) {
    for (const BoundaryEdge& edge : hole.edges) beyond[edge.edge] = third + hole.vertex;
  }
  const auto insulates = [](const BoundaryCondition& condition) {
    return condition.magnetic == MagneticWall::insulating || condition.conductance == 0.0;
  };
  for (const BoundaryEdge& edge : edges_where(problem_, periodic_, insulates)) {
    for (const int node : edge_nodes(problem_.mesh, edge))
      beyond.contains(edge.edge) ? constraints.tie(third + node, beyond[edge.edge])
                                 : constraints.fix(third + node);
  }
}

std::vector<BoundaryEdge> Boundary::edges(BoundaryType type, int field) const {
  return edges_where(problem_, periodic_, [&](const BoundaryCondition& condition) {
    return type_for(field, condition) == type;
  });
}

Boundary::GivenNodes Boundary::find_given_nodes(int field) const {
  GivenNodes claims;
  for (const BoundaryType type : {BoundaryType::value, BoundaryType::slip}) {
    for (const BoundaryEdge& edge : edges(type, field)) {
      const std::array<int, 3> nodes = edge_nodes(problem_.mesh, edge);
      for (int i = 0; i < 3; ++i) {
        if (type == BoundaryType::slip && !claims.contains(nodes[i])) continue;
        std::vector<Claim>& list = claims[nodes[i]];
        if (std::ranges::count(list, edge.part, &Claim::part) > 0) continue;
        list.push_back(
            {edge.part, type == BoundaryType::value, nodal_normals(problem_.mesh, edge)[i]});
      }
    }
  }
  return claims;
}

ElsasserValue Boundary::value_at(int node, const std::vector<Claim>& claims, double t) const {
  const auto data = [&](const Claim& claim) {
    const Field& field = problem_.condition(claim.part).value;
    return field ? field(space_.nodes[node], t) : elsasser({0, 0, 0}, {0, 0, 0});
  };
  const Claim& first = claims[0];
  ElsasserValue z = data(first);
  if (claims.size() == 1) return z;

  const Claim& second = claims[1];
  ElsasserValue other = z;
  if (second.has_value) {
    other = data(second);
  } else {  // a slip wall objects only to what would cross it
    for (Vector3& v : other) v.head<2>() -= second.normal.dot(v.head<2>()) * second.normal;
  }
  if (other == z) return z;
  // u and b are settled apart, so that a moving wall makes no field.
  const auto settle = [&](double sign_of_minus) {
    return corner_value((z[plus] + sign_of_minus * z[minus]) / 2, first.normal,
                        (other[plus] + sign_of_minus * other[minus]) / 2, second.normal);
  };
  return elsasser(settle(1), settle(-1));
}

State Boundary::nodal_values(int field, double t) const {
  const int nodes = space_.size();
  State g(2, Vector::Zero(static_cast<Eigen::Index>(problem_.components) * nodes));
  for (const auto& [node, claims] : of(field).given) {
    const ElsasserValue z = value_at(node, claims, t);
    for (const int s : {plus, minus}) {
      for (int c = 0; c < problem_.components; ++c) g[s][c * nodes + node] = z[s][c];
    }
  }
  return g;
}

State Boundary::values(double t) const {
  State g = nodal_values(0, t);
  if (fields_.size() == 2) {
    const State magnetic = nodal_values(1, t);
    const Vector u = (g[plus] + g[minus]) / 2;
    const Vector b = (magnetic[plus] - magnetic[minus]) / 2;
    g = {u + b, u - b};
  }
  for (const int field : {0, 1}) {  // u and b apart, so that the stronger does not hide the other
    if (is_open(field)) continue;
    balance_flux(problem_, space_, edges(BoundaryType::value, field), field, t, g);
  }
  if (problem_.heat) g.push_back(wall_temperatures(problem_, space_, periodic_, t));
  return g;
}

}  // namespace elsa
