// The integrals along walls that give slip, conducting and insulating ones their natural
// conditions.
#include "mhd/boundary/walls.hpp"

#include "fem/edge.hpp"
#include "fem/mesh/bisection.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

using Edges = std::vector<BoundaryEdge>;
using FieldName = Unknown (*)(int);

/// ∫ weight · a w
SharedMatrix wall_mass(const Mesh& mesh, const Edges& edges,
                       const std::function<double(const BoundaryEdge&, const EdgePoint&)>& weight) {
  return keep_matrix(assemble_edges(mesh, edges, [&](const BoundaryEdge& edge) {
    Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
    for (const EdgePoint& q : edge_quadrature(mesh, edge))
      m += q.weight * weight(edge, q) * q.phi * q.phi.transpose();
    return m;
  }));
}

/// factor · X(a, w), where X = ∫ w₁ ∂a₂/∂s − w₂ ∂a₁/∂s. It turns (∇a, ∇w) into the form of curl and
/// divergence, and −X into that of the strain. No curvature is needed.
Pieces turning(const Mesh& mesh, const Edges& edges, FieldName field, double factor) {
  if (edges.empty()) return {};
  const SharedMatrix along = keep_matrix(assemble_edges(mesh, edges, [&](const BoundaryEdge& edge) {
    Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
    for (const EdgePoint& q : edge_quadrature(mesh, edge))
      m += q.weight * q.phi * q.dphi_ds.transpose();
    return m;
  }));
  return {{field(0), field(1), factor, along}, {field(1), field(0), -factor, along}};
}

/// Gives each node on the wall of a hole the hole's own value.
SparseMatrix hole_values(const Discretisation& d) {
  SparseMatrix values(d.space.size(), d.space.size());
  for (const Hole& hole : d.boundary.holes()) {
    for (const BoundaryEdge& edge : hole.edges) {
      for (const int node : edge_nodes(d.mesh, edge)) values.coeffRef(node, hole.vertex) = 1;
    }
  }
  return values;
}

/// Those whose natural condition is on the electric field: conductors, and the walls of holes.
Edges electric_edges(const Discretisation& d) {
  Edges edges = edges_where(d.problem, d.boundary.periodic(), conducts);
  for (const Hole& hole : d.boundary.holes()) {
    std::ranges::copy_if(hole.edges, std::back_inserter(edges), [&](const BoundaryEdge& edge) {
      return d.problem.condition(edge.part).magnetic == MagneticWall::insulating;
    });
  }
  return edges;
}

/// The matrix of C for z, which is u or b, with the other given as a. `seen` is the part of u that
/// counts.
Eigen::Matrix3d motion_matrix(const Vector3& a, const Vector3& n, const Eigen::Matrix3d& seen,
                              FieldName z) {
  const auto across = [&](const Vector3& v) -> Eigen::Matrix3d {
    return v.dot(n) * Eigen::Matrix3d::Identity() - v * n.transpose();
  };
  return z == Unknown::u ? Eigen::Matrix3d(across(a) * seen) : Eigen::Matrix3d(-across(seen * a));
}

/// C = ∫ ((B·n) u − (u·n) B)·w, for a given field a and an unknown z. With it the natural condition
/// is that of no electric field, and not that of no current. That holds in the conductor's frame,
/// so of a wall's own u only the normal part counts. The rest drives the b₃ of a hole behind the
/// wall.
Pieces motion(const Discretisation& d, const Vector& a, FieldName z) {
  const Edges edges = electric_edges(d);
  const auto components = static_cast<int>(a.size() / d.space.size());
  const auto matrix = [&](int c, int e, bool is_of_wall) {
    return wall_mass(d.mesh, edges, [&](const BoundaryEdge& edge, const EdgePoint& q) {
      const Vector3 n(q.normal.x(), q.normal.y(), 0);
      Eigen::Matrix3d seen = Eigen::Matrix3d::Identity();
      if (d.problem.condition(edge.part).carries_conductor()) seen = n * n.transpose();
      if (is_of_wall) seen = Eigen::Matrix3d::Identity() - seen;
      return motion_matrix(value_on_edge(d.mesh, edge, q, a, components), n, seen, z)(c, e);
    });
  };
  Pieces pieces;
  for (int c = 0; c < d.problem.components && !edges.empty(); ++c) {
    for (int e = 0; e < d.problem.components; ++e) {
      if (e == 2 && c != 2) continue;  // n has no third component
      pieces.push_back({Unknown::b(c), z(e), 1, matrix(c, e, false)});
      if (c == 2 && !d.boundary.holes().empty())
        pieces.push_back({Unknown::b(c), z(e), 1,
                          keep_matrix(hole_values(d).transpose() * *matrix(c, e, true))});
    }
  }
  return pieces;
}

void add_motion(const Discretisation& d, Terms& terms) {
  if (electric_edges(d).empty()) return;
  append(terms.linear, motion_across(d, d.b0));
  if (std::ranges::any_of(d.problem.boundary, &BoundaryCondition::carries_conductor))
    terms.loads.emplace_back([&d](double t, Vector& f) {
      f.segment(d.system_size(), d.field_size()) += load_at_ends_of_belts(d, t);
    });
  terms.quadratic.emplace_back([&d](const Vector& x) {
    Pieces jacobian = motion(d, x.segment(d.system_size(), d.field_size()), Unknown::u);
    append(jacobian, motion(d, x.head(d.field_size()), Unknown::b));
    return jacobian;
  });
}

/// (νₘ/c) ∫ [b]·[w], where [b] is the jump of b's tangential part through the wall. That is the
/// wall's current, which is c/νₘ times its electric field.
Pieces thin_walls(const Discretisation& d) {
  const Edges edges = edges_where(d.problem, d.boundary.periodic(),
                                  [](const BoundaryCondition& c) { return c.conductance > 0.0; });
  if (edges.empty()) return {};
  const double nu_m = d.problem.physics.nu_m;
  Pieces pieces;
  for (const int c : {0, 1}) {
    for (const int e : {0, 1}) {
      const auto resistance = [&](const BoundaryEdge& edge, const EdgePoint& q) {
        const Vector2 tangent(-q.normal.y(), q.normal.x());
        return tangent[c] * tangent[e] /
               d.problem.condition(edge.part).conductance_in_plane().value_or(HUGE_VAL);
      };
      pieces.push_back({Unknown::b(c), Unknown::b(e), nu_m, wall_mass(d.mesh, edges, resistance)});
    }
  }
  if (d.problem.components == 2) return pieces;
  const SharedMatrix along_z =
      wall_mass(d.mesh, edges, [&](const BoundaryEdge& edge, const EdgePoint&) {
        return 1 / d.problem.condition(edge.part).conductance.value_or(HUGE_VAL);
      });
  SparseMatrix jump(d.space.size(), d.space.size());
  jump.setIdentity();
  jump -= hole_values(d);
  pieces.push_back(
      {Unknown::b(2), Unknown::b(2), nu_m, keep_matrix(jump.transpose() * *along_z * jump)});
  return pieces;
}

/// γ (div b, div w) in the cells at an inlet that b can cross. The stream brings in whatever b·n is
/// there, and only div b = 0 holds that. So γ makes up what diffusion lacks of 3 U h.
Pieces divergence_at_inlets(const Discretisation& d) {
  Vector speeds = Vector::Zero(d.mesh.vertex_count());
  for (const BoundaryEdge& edge : d.boundary.edges(BoundaryType::outflow, 1))
    speeds(edge.ends) = speeds(edge.ends).cwiseMax(d.problem.condition(edge.part).inlet_speed);
  if (speeds.isZero(0)) return {};
  const auto gamma = [&](Eigen::Index cell) {
    const double speed = speeds(d.mesh.triangles[cell]).maxCoeff();
    return std::max(0.0,
                    3 * speed * diameter(d.mesh, static_cast<int>(cell)) - d.problem.physics.nu_m);
  };
  return grad_div(d, Unknown::b, Vector::NullaryExpr(d.mesh.cell_count(), gamma));
}

}  // namespace

Pieces motion_across(const Discretisation& d, const Vector& b0) {
  return motion(d, b0, Unknown::u);
}

Vector load_at_ends_of_belts(const Discretisation& d, double t) {
  Vector load = Vector::Zero(d.field_size());
  const Edges edges =
      edges_where(d.problem, d.boundary.periodic(), &BoundaryCondition::carries_conductor);
  if (edges.empty()) return load;
  const Vector u = velocity(d.boundary.values(t));
  for (const BoundaryEdge& edge : edges) {
    const std::array<int, 3> nodes = edge_nodes(d.mesh, edge);
    for (const EdgePoint& q : edge_quadrature(d.mesh, edge)) {
      Vector3 lead = -value_on_edge(d.mesh, edge, q, u, d.problem.components);
      for (int i = 0; i < 3; ++i) {
        const ElsasserValue z = d.problem.condition(edge.part).value(d.space.nodes[nodes[i]], t);
        lead += q.phi[i] * (z[plus] + z[minus]) / 2;
      }
      lead.head<2>() -= lead.head<2>().dot(q.normal) * q.normal;
      for (int c = 0; c < d.problem.components; ++c)
        load.segment(Eigen::Index{c} * d.space.size(), d.space.size())(nodes) +=
            q.weight * d.problem.b0_at(q.x, t).dot(q.normal) * lead[c] * q.phi;
    }
  }
  if (!d.boundary.holes().empty())
    load.tail(d.space.size()) -= Vector(hole_values(d).transpose() * load.tail(d.space.size()));
  return load;
}

Pieces slip_stress(const Discretisation& d) {
  return turning(d.mesh, d.boundary.edges(BoundaryType::slip), Unknown::u, -d.problem.physics.nu);
}

Pieces curl_form(const Discretisation& d, const Edges& walls, double factor) {
  Pieces pieces = turning(d.mesh, walls, Unknown::b, factor);
  append(pieces, unweighted_divergence(d, factor));
  return pieces;
}

void add_wall_terms(const Discretisation& d, Terms& terms) {
  const Edges walls = edges_where(d.problem, d.boundary.periodic(), [](const BoundaryCondition& c) {
    return c.conductance_in_plane().has_value();
  });
  add_losses(slip_stress(d), terms);
  add_losses(curl_form(d, walls, d.problem.physics.nu_m), terms);
  add_losses(thin_walls(d), terms);
  add_losses(divergence_at_inlets(d), terms);
  add_motion(d, terms);
}

}  // namespace elsa
