// The domain's shape says how many harmonic fields there are, and inverse iteration finds them as
// the slowest modes of free decay. On a curved mesh they do decay, but only as h⁴.
#include "mhd/boundary/harmonic.hpp"

#include <random>
#include <set>

#include "mhd/measure/norms.hpp"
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

/// The first Betti number of the domain relative to the walls that b can cross, from Euler's
/// formula.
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

/// b's constraints, with every thin wall and outflow taken for an insulator. A field that meets
/// them does not feel the electric field there.
Constraints insulated_constraints(const Discretisation& d) {
  Problem problem = d.problem;
  for (BoundaryCondition& condition : problem.boundary) {
    if (type_for(1, condition) != BoundaryType::outflow) continue;
    condition.magnetic = MagneticWall::insulating;
    condition.conductance.reset();
  }
  return Boundary(problem, d.space, d.pressure_space).constraints(1);
}

std::vector<Vector> uniform_fields(const Discretisation& d, const Constraints& constraints) {
  std::vector<Vector> along(2, Vector::Zero(Eigen::Index{2} * d.space.size()));
  along[0].head(d.space.size()).setOnes();
  along[1].tail(d.space.size()).setOnes();
  return null_space(along,
                    [&](const Vector& b) { return Vector(1e4 * violation(constraints, b)); });
}

/// Takes the others out of h, and returns the L² norm of what is left.
double orthogonalise(const Discretisation& d, Vector& h, const std::vector<Vector>& others) {
  for (const Vector& other : others) {
    const Vector weighted = apply_to_components(d.mass, other);
    h -= weighted.dot(h) / weighted.dot(other) * other;
  }
  return l2_norm(d, h);
}

/// Adds the slowest modes of the decay to those that are known, until there are `count`.
void add_slowest(const Discretisation& d, const Pieces& decay, const Constraints& constraints,
                 long count, std::vector<Vector>& fields) {
  const SparseMatrix shift = 1e-3 / side_lengths(d.mesh).squaredNorm() * d.mass;
  std::vector<Block> blocks = saddle_point_blocks(d, shift);
  std::vector<SharedMatrix> matrices;
  for (const auto& [equation, unknown, factor, matrix] : decay) {
    blocks.push_back({matrices.emplace_back(keep_matrix(factor * *matrix)).get(),
                      equation.component * d.space.size(), unknown.component * d.space.size()});
  }
  LinearSystem system(blocks, constraints, SolverKind::direct, d.turns);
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
      h /= orthogonalise(d, h, fields);
    }
    fields.push_back(h);
  }
}

/// An outflow resists any gradient of b, so only a field that is uniform there lasts.
std::vector<Vector> uniform_at_outflows(const Discretisation& d,
                                        const std::vector<Vector>& fields) {
  const std::vector<BoundaryEdge> edges =
      edges_where(d.problem, d.boundary.periodic(), is_plain_outflow);
  const double size = 1 / std::sqrt(area(d.mesh));  // of a field with the norm 1
  return null_space(fields, [&](const Vector& h) {
    Eigen::Matrix2Xd changes(2, edges.size());
    for (int e = 0; e < std::ssize(edges); ++e)
      changes.col(e) =
          at_node(d.space, h, edges[e].ends[1]) - at_node(d.space, h, edges[e].ends[0]);
    return Vector(changes.reshaped() * std::sqrt(edges.size()) / (30 * size));
  });
}

}  // namespace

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

/// By Gram and Schmidt. A curved wall's normals are no better than the threshold.
std::vector<Vector> null_space(const std::vector<Vector>& candidates,
                               const std::function<Vector(const Vector&)>& map) {
  std::vector<Vector> null;
  std::vector<Vector> others;  // their images are orthonormal
  for (Vector candidate : candidates) {
    for (const Vector& other : others) candidate -= map(other).dot(map(candidate)) * other;
    const double left = map(candidate).norm();
    if (left < 1e-3) {
      null.push_back(candidate);
    } else {
      others.emplace_back(candidate / left);
    }
  }
  return null;
}

Vector fixed_noise(Eigen::Index size, unsigned seed) {
  std::mt19937 random(seed);
  Vector noise(size);
  for (double& value : noise) value = std::ldexp(static_cast<double>(random()), -31) - 1;
  return noise;
}

HarmonicFields harmonic_fields(const Discretisation& d) {
  if (!d.boundary.edges(BoundaryType::value, 1).empty()) return {};
  const Constraints insulated = insulated_constraints(d);
  std::vector<Vector> fields = uniform_fields(d, insulated);
  const bool has_thin_wall =
      std::ranges::any_of(d.problem.boundary, [](const auto& c) { return c.conductance > 0.0; });
  HarmonicFields found{has_thin_wall ? fields : uniform_fields(d, d.boundary.constraints(1))};
  if (std::ssize(fields) >= count_harmonic_fields(d)) return found;

  Pieces decay = curl_form(
      d, edges_where(d.problem, d.boundary.periodic(), [](const auto&) { return true; }), 1);
  for (int c = 0; c < d.problem.components; ++c)
    decay.push_back({Unknown::b(c), Unknown::b(c), 1, borrow_matrix(d.stiffness)});
  add_slowest(d, decay, insulated, count_harmonic_fields(d), fields);

  std::vector<Vector> lasting = found.uniform;
  for (Vector h : uniform_at_outflows(d, fields)) {
    if (const double left = orthogonalise(d, h, lasting); left > 1e-3)
      lasting.emplace_back(h / left);
  }
  found.fields.resize(Eigen::Index{2} * d.space.size(),
                      std::ssize(lasting) - std::ssize(found.uniform));
  Eigen::MatrixXd images = found.fields;
  for (int k = 0; k < images.cols(); ++k) {
    Vector x = Vector::Zero(unknown_count(d));
    x.segment(d.system_size(), images.rows()) = found.fields.col(k) =
        lasting[found.uniform.size() + k];
    images.col(k) = apply_pieces(d, decay, x).segment(d.system_size(), images.rows());
  }
  found.decay = found.fields.transpose() * images;
  return found;
}

}  // namespace elsa
