#include "mhd/boundary.hpp"

#include <algorithm>
#include <map>

#include "fem/edge.hpp"
#include "mhd/internal/flux.hpp"
#include "mhd/internal/slip.hpp"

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
      is_open_(!edges(BoundaryType::outflow).empty()),
      constraints_(problem.components * space.size() + pressure_space.size()) {
  const int first_pressure = problem.components * space.size();
  find_given_nodes();
  for (int offset = 0; offset < first_pressure; offset += space.size()) {
    for (const GivenNode& given : given_) constraints_.fix(offset + given.node);
    for (const auto& [a, b] : periodic_.node_pairs) constraints_.tie(offset + b, offset + a);
  }
  for (const auto& [a, b] : periodic_.node_pairs) {
    const bool has_pressure =
        problem.elements == Elements::taylor_hood && a < problem.mesh.vertex_count();
    if (has_pressure) constraints_.tie(first_pressure + b, first_pressure + a);
  }
  internal::constrain_slip(problem, space, edges(BoundaryType::slip), constraints_);
  if (!is_open_) constraints_.fix(first_pressure);
}

std::vector<BoundaryEdge> Boundary::edges(BoundaryType type) const {
  std::vector<BoundaryEdge> found;
  for (std::size_t e = 0; e < problem_.mesh.boundary.size(); ++e) {
    const BoundaryEdge& edge = problem_.mesh.boundary[e];
    if (!periodic_.is_periodic[e] && problem_.condition(edge.part).type == type) {
      found.push_back(edge);
    }
  }
  return found;
}

void Boundary::find_given_nodes() {
  std::map<int, std::vector<Claim>> claims;
  for (const BoundaryType type : {BoundaryType::value, BoundaryType::slip}) {
    for (const BoundaryEdge& edge : edges(type)) {
      const std::array<int, 3> nodes = edge_nodes(problem_.mesh, edge);
      for (int i = 0; i < 3; ++i) {
        if (type == BoundaryType::slip && !claims.contains(nodes[i])) continue;
        std::vector<Claim>& list = claims[nodes[i]];
        if (std::ranges::count(list, edge.part, &Claim::part) > 0) continue;
        list.push_back({edge.part, nodal_normals(problem_.mesh, edge)[i]});
      }
    }
  }
  for (const auto& [node, list] : claims) given_.push_back({node, list});
}

ElsasserValue Boundary::value_at(const GivenNode& given, double t) const {
  const auto data = [&](const Claim& claim) {
    const Field& field = problem_.condition(claim.part).value;
    return field ? field(space_.nodes[given.node], t) : elsasser({0, 0, 0}, {0, 0, 0});
  };
  const Claim& first = given.claims[0];
  ElsasserValue z = data(first);
  if (given.claims.size() == 1) return z;

  const Claim& second = given.claims[1];
  ElsasserValue other = z;
  if (problem_.condition(second.part).type == BoundaryType::value) {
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

State Boundary::values(double t) const {
  const int nodes = space_.size();
  State g(2, Vector::Zero(static_cast<Eigen::Index>(problem_.components) * nodes));
  for (const GivenNode& given : given_) {
    const ElsasserValue z = value_at(given, t);
    for (const int s : {plus, minus}) {
      for (int c = 0; c < problem_.components; ++c) g[s][c * nodes + given.node] = z[s][c];
    }
  }
  if (!is_open_) internal::balance_flux(problem_, space_, edges(BoundaryType::value), t, g);
  return g;
}

}  // namespace elsa
