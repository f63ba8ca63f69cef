// The domain's shape says how many harmonic fields there are, and inverse iteration finds them as
// the slowest modes of free decay. On a curved mesh they do decay, but only as h⁴.
#include "mhd/boundary/harmonic.hpp"

#include <Eigen/LU>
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
Constraints insulated_constraints(const Discretisation& d, bool with_outflows) {
  Problem problem = d.problem;
  for (BoundaryCondition& condition : problem.boundary) {
    if (type_for(1, condition) != BoundaryType::outflow ||
        (is_plain_outflow(condition) && !with_outflows))
      continue;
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

/// One long step of backward Euler for the free decay of b.
class SlowDecay {
 public:
  /// `walls` are the edges on which the form is that of curl and divergence.
  SlowDecay(const Discretisation& d, const std::vector<BoundaryEdge>& walls,
            const Constraints& constraints)
      : d_(d), shift_(1e-3 / side_lengths(d.mesh).squaredNorm()) {
    SparseMatrix shifted = d.stiffness;
    add(shifted, shift_, d.mass);
    std::vector<Block> blocks = saddle_point_blocks(d, shifted);
    const Pieces pieces = curl_form(d, walls, 1);
    std::vector<SharedMatrix> matrices;
    for (const auto& [equation, unknown, factor, matrix] : pieces) {
      blocks.push_back({matrices.emplace_back(keep_matrix(factor * *matrix)).get(),
                        equation.component * d.space.size(), unknown.component * d.space.size()});
    }
    system_ = std::make_unique<LinearSystem>(blocks, constraints, SolverKind::direct, d.turns);
    system_->set(blocks, Vector::Zero(d.system_size()), Vector::Zero(d.system_size()));
  }

  /// It divides a mode by its rate plus the shift.
  Vector operator()(const Vector& h) const {
    Vector x = Vector::Zero(d_.system_size());
    x.head(h.size()) = apply_to_components(d_.mass, h);
    system_->set_right_side(x);
    system_->solve(x);
    return x.head(h.size());
  }

  /// The rates of orthonormal fields, as a matrix. For one that is no mode it is the harmonic mean.
  [[nodiscard]] Eigen::MatrixXd rates_of(const Eigen::MatrixXd& fields) const {
    Eigen::MatrixXd kept(fields.cols(), fields.cols());
    for (int k = 0; k < fields.cols(); ++k)
      kept.col(k) = fields.transpose() * apply_to_components(d_.mass, (*this)(fields.col(k)));
    return kept.inverse() - shift_ * Eigen::MatrixXd::Identity(kept.rows(), kept.rows());
  }

 private:
  const Discretisation& d_;
  double shift_;
  std::unique_ptr<LinearSystem> system_;
};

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

static HarmonicFields find_harmonic_fields(const Discretisation& d) {
  if (!d.boundary.edges(BoundaryType::value, 1).empty()) return {};
  const Constraints insulated = insulated_constraints(d, true);
  std::vector<Vector> fields = uniform_fields(d, insulated);
  HarmonicFields found{uniform_fields(d, insulated_constraints(d, false))};
  const long count = count_harmonic_fields(d) - std::ssize(fields);
  if (count <= 0) return found;

  const auto edges = [&](const std::function<bool(const BoundaryCondition&)>& test) {
    return edges_where(d.problem, d.boundary.periodic(), test);
  };
  const SlowDecay decay(d, edges([](const BoundaryCondition&) { return true; }), insulated);
  found.fields.resize(Eigen::Index{2} * d.space.size(), count);
  for (auto column : found.fields.colwise()) {
    Vector h = fixed_noise(column.size(), fields.size());
    for (int k = 0; k < 8; ++k) {
      h = decay(h);
      h /= orthogonalise(d, h, fields);
    }
    column = fields.emplace_back(h);
  }
  found.decay = edges(is_plain_outflow).empty() ? decay.rates_of(found.fields)
                                                : SlowDecay(d, edges(std::not_fn(is_plain_outflow)),
                                                            insulated_constraints(d, false))
                                                      .rates_of(found.fields);
  return found;
}

const HarmonicFields& harmonic_fields(const Discretisation& d) {
  if (!d.harmonic) d.harmonic = std::make_shared<HarmonicFields>(find_harmonic_fields(d));
  return *d.harmonic;
}

}  // namespace elsa
