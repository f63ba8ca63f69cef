// The domain's shape says how many harmonic fields there are, and inverse iteration finds them as
// the slowest modes of free decay. On a curved mesh they do decay, but only as h⁴.
#include <random>
#include <set>

#include "mhd/stability/undetermined.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// Vertices − edges, of these edges with their periodic images joined.
long euler_number(const std::vector<int>& images, const std::vector<BoundaryEdge>& edges) {
  std::set<int> vertices;
  for (const BoundaryEdge& edge : edges)
    vertices.insert({images[edge.ends[0]], images[edge.ends[1]]});
  return std::ssize(vertices) - std::ssize(edges);
}

/// The first Betti number of the domain relative to its insulating walls, from Euler's formula.
long count_harmonic_fields(const Discretisation& d) {
  const std::vector<int> images = periodic_representatives(d.mesh, d.boundary.periodic());
  long of_domain = d.mesh.cell_count();
  for (int node = 0; node < d.space.size(); ++node) {  // a node for each vertex and each edge
    if (images[node] == node) of_domain += node < d.mesh.vertex_count() ? 1 : -1;
  }
  const std::vector<BoundaryEdge> insulating = d.boundary.edges(BoundaryType::outflow, 1);
  const bool has_conductor = !d.boundary.edges(BoundaryType::slip, 1).empty();
  return (insulating.empty() ? 1 : 0) + (has_conductor ? 0 : 1) - of_domain +
         euler_number(images, insulating);
}

}  // namespace

Vector fixed_noise(Eigen::Index size, unsigned seed) {
  std::mt19937 random(seed);
  Vector noise(size);
  for (double& value : noise) value = std::ldexp(static_cast<double>(random()), -31) - 1;
  return noise;
}

std::vector<Vector> harmonic_fields(const Discretisation& d) {
  std::vector<Vector> fields;
  const long count = count_harmonic_fields(d);
  if (count <= 0) return fields;

  SparseMatrix decay = d.stiffness;  // with X, the form of curl and divergence
  add(decay, 1e-3 / side_lengths(d.mesh).squaredNorm(), d.mass);
  std::vector<Block> blocks = saddle_point_blocks(d, decay);
  Pieces turning = magnetic_turning(d, 1);
  for (Piece& piece : turning) {
    piece.matrix = keep_matrix(piece.factor * *piece.matrix);
    blocks.push_back({piece.matrix.get(), piece.equation.component * d.space.size(),
                      piece.unknown.component * d.space.size()});
  }
  LinearSystem system(blocks, d.boundary.constraints(1), SolverKind::direct, d.turns);
  Vector x = Vector::Zero(d.system_size());
  system.set(blocks, x, x);

  const int planar = 2 * d.space.size();
  while (std::ssize(fields) < count) {
    Vector h = fixed_noise(planar, fields.size());
    for (int k = 0; k < 8; ++k) {
      x.setZero();
      x.head(planar) = apply_to_components(d.mass, h);
      system.set_right_side(x);
      system.solve(x);
      h = x.head(planar);
      const Vector weighted = apply_to_components(d.mass, h);
      for (const Vector& found : fields) h -= found.dot(weighted) * found;
      h /= std::sqrt(h.dot(apply_to_components(d.mass, h)));
    }
    fields.push_back(h);
  }
  return fields;
}

}  // namespace elsa
