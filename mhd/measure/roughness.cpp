// How well the mesh resolves a field. The gradient of a smooth one hardly jumps between cells.
#include "mhd/measure/symptoms.hpp"

#include <algorithm>
#include <map>

#include "fem/edge.hpp"
#include "fem/machine/threads.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

void mark_jumps(const Discretisation& d, const Vector& field, std::vector<bool>& marked) {
  const auto nodal = field.reshaped(d.space.size(), Eigen::AutoSize);  // a row for each node
  const double faint = 1e-3 * field.lpNorm<Eigen::Infinity>();
  for (const BoundaryEdge& edge : d.boundary.edges(BoundaryType::value)) {
    const auto [a, middle, b] = edge_nodes(d.mesh, edge);
    const double bend = (nodal.row(middle) - (nodal.row(a) + nodal.row(b)) / 2).norm();
    if (bend > faint && bend > 0.3 * std::max(nodal.row(a).norm(), nodal.row(b).norm()))
      marked[a] = marked[b] = true;
  }
}

/// T is singular where two walls disagree on it, and where its wall goes straight on as an
/// insulator.
void mark_heat_changes(const Discretisation& d, const Vector& temperature,
                       std::vector<bool>& marked) {
  const double range = temperature.maxCoeff() - temperature.minCoeff();
  std::map<int, BoundaryEdge> arriving;
  for (const BoundaryEdge& edge : d.mesh.boundary) arriving[edge.ends[1]] = edge;
  for (const BoundaryEdge& edge : d.mesh.boundary) {
    const BoundaryEdge& before = arriving[edge.ends[0]];
    const auto is_given = [&](const BoundaryEdge& e) {
      return d.problem.condition(e.part).temperature != nullptr;
    };
    const double turn = cross(nodal_normals(d.mesh, before)[2], nodal_normals(d.mesh, edge)[0]);
    const auto [a, middle, b] = edge_nodes(d.mesh, edge);
    const double bend = std::abs(temperature[middle] - (temperature[a] + temperature[b]) / 2);
    if (is_given(edge) != is_given(before) && turn < 0.5) marked[a] = true;
    if (is_given(edge) && bend > 0.1 * range) marked[a] = marked[b] = true;
  }
}

void mark_corners(const Discretisation& d, std::vector<bool>& marked) {
  struct Wall {
    BoundaryType type;
    Vector2 normal;
  };
  std::map<int, Wall> arriving;
  for (const bool is_leaving : {false, true}) {
    for (const auto type : {BoundaryType::value, BoundaryType::slip, BoundaryType::outflow}) {
      for (const BoundaryEdge& edge : d.boundary.edges(type)) {
        const std::array<Vector2, 3> normals = nodal_normals(d.mesh, edge);
        if (!is_leaving) arriving[edge.ends[1]] = {type, normals[2]};
        const auto before = arriving.find(edge.ends[0]);
        if (!is_leaving || before == arriving.end()) continue;
        const double turn = cross(before->second.normal, normals[0]);  // 1 at a square's corner
        const bool points_in = turn < 0 && before->second.normal.dot(normals[0]) < 0.9;
        if (points_in || (before->second.type != type && turn < 0.5)) marked[edge.ends[0]] = true;
      }
    }
  }
}

std::vector<bool> near_singular_points(const Discretisation& d, const Vector& field) {
  std::vector<bool> vertices(d.mesh.vertex_count(), false);
  (field.size() == d.space.size() ? mark_heat_changes : mark_jumps)(d, field, vertices);
  mark_corners(d, vertices);
  std::vector<bool> cells(d.mesh.cell_count(), false);
  for (int ring = 0; ring < 3; ++ring) {
    for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
      cells[cell] = std::ranges::any_of(d.mesh.triangles[cell], [&](int v) { return vertices[v]; });
    }
    for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
      for (const int v : d.mesh.triangles[cell]) vertices[v] = vertices[v] || cells[cell];
    }
  }
  return cells;
}

/// One side of an edge: the gradient at its middle, for each component.
struct Side {
  Eigen::Matrix<double, 2, 3> gradient = Eigen::Matrix<double, 2, 3>::Zero();
  double area = 0;
};

/// Over the cells that are not near a singular point of the boundary. b's gradient is not square
/// integrable at a sharp place, and takes the weights of its divergence.
Roughness jumps_of(const Discretisation& d, const Vector& field, bool is_b) {
  const std::vector<bool> left_out = near_singular_points(d, field);
  std::vector<Side> first_sides(d.mesh.edge_count());
  Roughness sums;
  double largest = 0;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    if (left_out[cell]) continue;
    const Element element(d.mesh, cell);
    for (int k = 0; k < 3; ++k) {
      const QuadraturePoint q = element.at(node_coordinates()[3 + k]);
      Side side{.area = element.area() / 3};
      if (is_b) side.area *= std::pow(divergence_weight(d, cell, q), 2);
      for (int c = 0; c < field.size() / d.space.size(); ++c) {
        side.gradient.col(c) = q.grad_phi.transpose() * local_values(d.space, cell, field, c);
      }
      sums.gradient += side.area * side.gradient.squaredNorm();
      Side& other = first_sides[d.mesh.triangle_edges[cell][k]];
      const double jump =
          std::min(side.area, other.area) * (side.gradient - other.gradient).squaredNorm();
      other = side;
      sums.jumps += jump;
      if (jump > largest) sums.worst = q.x;
      largest = std::max(largest, jump);
    }
  }
  return {std::sqrt(sums.jumps), std::sqrt(sums.gradient), sums.worst};
}

/// A fluid at rest under buoyancy may have a pressure that is not quadratic, and so a faint, rough
/// u. It does not matter while it is far slower than diffusion and than free fall. As a size of
/// ‖∇u‖:
double buoyant_error(const Discretisation& d, const State& z) {
  const double length = std::sqrt(area(d.mesh));
  return std::min(free_fall_speed(d, z), 10 * diffusivity(d.problem, temperature_group) / length);
}

}  // namespace

std::vector<Roughness> roughness(const Discretisation& d, const State& z, double rounding,
                                 const std::array<double, 3>& earlier) {
  const State fields = physical_fields(z);
  std::vector<Roughness> shares(fields.size());
  run_both([&](int first) {
    for (std::size_t k = first; k < fields.size(); k += 2)
      shares[k] = jumps_of(d, fields[k], k == 1);
  });
  const double cell_width = std::sqrt(2 * area(d.mesh) / d.mesh.cell_count());
  for (int field = 0; field < std::ssize(fields); ++field) {
    // A faint field may be nothing but error: a u that the error of b or T drives, a wave as it
    // passes through zero, or the ripple from cell to cell that the iteration leaves on a stream.
    const double size = l2_norm(d, fields[field]);
    const Roughness& b = shares[1];
    const double driven =
        field == 0 ? std::min(70 * b.jumps, 0.2 * b.gradient) + buoyant_error(d, z) : 0;
    const double gradient =
        std::max({shares[field].gradient, driven, earlier[field] / 2, 1e-4 * size / cell_width});
    if (size > 1e4 * rounding_in_field(d, field, z, rounding))
      shares[field].share = shares[field].jumps / gradient;
  }
  return shares;
}

std::pair<Roughness, int> roughest_field(const Solution& mode) {
  const State fields = physical_fields(mode.z);
  std::pair<Roughness, int> worst;
  for (int field = 0; const Roughness& found : roughness(*mode.d, mode.z, 0)) {
    const bool counts = fields[field].lpNorm<Eigen::Infinity>() > 0.01;
    if (counts && found.share > worst.first.share) worst = {found, field};
    ++field;
  }
  return worst;
}

}  // namespace elsa
