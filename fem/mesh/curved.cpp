// With x̂ for a point of the straight triangle, the curved one is x = x̂ + Σ bulgeₖ φ₃₊ₖ(x̂).
#include "fem/mesh/curved.hpp"

#include <Eigen/LU>
#include <stdexcept>

namespace elsa {
namespace {

bool is_folded(const Element& element) {
  bool is_sound = true;
  if (!element.is_curved()) return false;
  for (const Vector3& node : node_coordinates()) is_sound &= element.stretch(node) > 0;
  for (const RulePoint& point : twelve_point_rule()) is_sound &= element.stretch(point.lambda) > 0;
  return !is_sound;
}

Vector2 edge_middle(const Mesh& mesh, int edge) {
  const auto [a, b] = mesh.edges[edge];
  const Vector2 middle = (mesh.vertices[a] + mesh.vertices[b]) / 2;
  return mesh.is_curved() ? Vector2(middle + mesh.bulges[edge]) : middle;
}

}  // namespace

void Element::take_bulges(const Mesh& mesh) {
  for (int k = 0; k < 3; ++k) bulges_.col(k) = mesh.bulges[mesh.triangle_edges[cell_][k]];
  is_curved_ = !bulges_.isZero(0);
}

Matrix2 Element::jacobian(const BasisGradients& straight) const {
  return Matrix2::Identity() + bulges_ * straight.bottomRows<3>();
}

double Element::stretch(const Vector3& lambda) const {
  return is_curved_ ? jacobian(basis_gradients(lambda)).determinant() : 1;
}

void Element::bend(QuadraturePoint& q) const {
  const Matrix2 j = jacobian(q.grad_phi);
  q.x += bulges_ * q.phi.tail<3>();
  q.grad_phi *= j.inverse();
  q.weight *= j.determinant();
}

double Element::curved_area() const {
  double sum = 0;
  for (const QuadraturePoint& q : points()) sum += q.weight;
  return sum;
}

/// Newton's method. Far outside the triangle the map may have no inverse, and any point outside
/// will do.
Vector3 Element::unbend(const Vector3& straight) const {
  // A thin triangle bulges by many times its height, so the straight one is no guess for it.
  Vector3 lambda = straight.cwiseMax(0) / straight.cwiseMax(0).sum();
  for (int k = 0; k < 12 && (k < 4 || lambda.minCoeff() > -10); ++k) {
    const Vector2 miss = (corners_.colwise() - corners_.col(0)) * (lambda - straight) +
                         bulges_ * quadratic_basis(lambda).tail<3>();
    const Matrix2 j = jacobian(basis_gradients(lambda));
    if (j.determinant() == 0) break;
    const Vector3 step = grad_lambda_ * j.inverse() * miss;
    lambda -= step;
    if (step.norm() < 1e-8) return lambda;
  }
  return {-1, 1, 1};
}

void curve_edges(Mesh& mesh, const std::vector<Vector2>& middles, Folds folds) {
  if (middles.size() != mesh.edges.size()) {
    throw std::invalid_argument("curve_edges needs one point for each edge");
  }
  mesh.bulges.clear();
  for (int e = 0; e < mesh.edge_count(); ++e) {
    const Vector2& a = mesh.vertices[mesh.edges[e][0]];
    const Vector2& b = mesh.vertices[mesh.edges[e][1]];
    const Vector2 bulge = middles[e] - (a + b) / 2;
    if (bulge.norm() <= 1e-9 * (b - a).norm() + 1e-14 * a.norm()) continue;  // only rounding
    mesh.bulges.resize(middles.size(), Vector2::Zero());
    mesh.bulges[e] = bulge;
  }
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!is_folded(Element(mesh, cell))) continue;
    if (folds == Folds::refuse) {
      throw std::invalid_argument(
          "the curved triangle at " +
          to_string(Element(mesh, cell).position(Vector3::Constant(1.0 / 3))) +
          " folds over. Make the mesh finer there, or set mesh.curved = false");
    }
    for (const int edge : mesh.triangle_edges[cell]) mesh.bulges[edge].setZero();
    cell = -1;  // that may have folded a neighbour
  }
}

std::vector<Vector2> edge_middles(const Mesh& mesh) {
  std::vector<Vector2> middles(mesh.edges.size());
  for (int e = 0; e < mesh.edge_count(); ++e) middles[e] = edge_middle(mesh, e);
  return middles;
}

std::vector<Vector2> trace_edge(const Mesh& mesh, int edge) {
  const int pieces = mesh.is_curved() && !mesh.bulges[edge].isZero(0) ? 16 : 1;
  const BoundaryEdge path{mesh.edges[edge], edge};
  std::vector<Vector2> points(pieces + 1);
  for (int k = 0; k <= pieces; ++k) points[k] = edge_position(mesh, path, 1.0 * k / pieces);
  return points;
}

Rectangle extent(const Mesh& mesh, int cell) {
  std::vector<Vector2> hull;
  for (int k = 0; k < 3; ++k) {
    hull.push_back(mesh.vertices[mesh.triangles[cell][k]]);
    if (!mesh.is_curved()) continue;
    const int edge = mesh.triangle_edges[cell][k];  // the tangents at its ends meet here:
    hull.emplace_back(edge_middle(mesh, edge) + mesh.bulges[edge]);
  }
  return bounding_box(hull);
}

Rectangle extent(const Mesh& mesh) {
  std::vector<Vector2> points;
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const Vector2& point : trace_edge(mesh, edge.edge)) points.push_back(point);
  }
  return bounding_box(points);
}

const std::array<RulePoint, 12>& twelve_point_rule() {
  static const std::array<RulePoint, 12> rule = [] {
    const auto point = [](double a, double b, double weight) {
      return RulePoint{{a, b, 1 - a - b}, weight};
    };
    constexpr double inner = 0.24928674517091042129;
    constexpr double outer = 0.06308901449150222834;
    constexpr double near = 0.05314504984481694735;
    constexpr double far = 0.31035245103378440542;
    const std::array first{
        point(inner, inner, 0.11678627572637936603), point(outer, outer, 0.05084490637020681692),
        point(near, far, 0.08285107561837357519), point(far, near, 0.08285107561837357519)};
    std::array<RulePoint, 12> points;
    for (int k = 0; k < 12; ++k) {  // each of the four, turned three ways
      const auto& [lambda, weight] = first[k / 3];
      points[k] = {{lambda[k % 3], lambda[(k + 1) % 3], lambda[(k + 2) % 3]}, weight};
    }
    return points;
  }();
  return rule;
}

}  // namespace elsa
