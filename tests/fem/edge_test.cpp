#include <cmath>

#include "fem/edge.hpp"
#include "fem/mesh/delaunay.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("the rule on an edge is exact to degree 7 and no further") {
  const Mesh mesh = make_mesh({{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2}});
  const auto error = [&](int degree) {
    double flux = 0;  // of (xᵏ, 0), which leaves through the slope alone
    for (const BoundaryEdge& edge : mesh.boundary) {
      for (const EdgePoint& q : edge_quadrature(mesh, edge)) {
        flux += q.weight * std::pow(q.x.x(), degree) * q.normal.x();
      }
    }
    return std::abs(flux - 1.0 / (degree + 1));
  };
  for (int degree = 1; degree <= 7; ++degree) CHECK(error(degree) < 1e-15);
  CHECK(error(8) > 1e-6);
}

TEST_CASE("forms and fluxes on the boundary are exact for a quadratic") {
  const Mesh mesh = delaunay_mesh({{0, 0}, {2, 1}}, 5);
  const Space space = quadratic_space(mesh);
  const Vector z = interpolate(space, [](const Vector2& x) { return x.x() * x.x(); });
  const auto square = [&](Vector3 EdgePoint::* basis) {
    const auto form = [&](const BoundaryEdge& edge) {
      Eigen::Matrix3d local = Eigen::Matrix3d::Zero();
      for (const EdgePoint& q : edge_quadrature(mesh, edge))
        local += q.weight * q.*basis * (q.*basis).transpose();
      return local;
    };
    const SparseMatrix matrix = assemble_edges(mesh, mesh.boundary, form);
    CHECK(matrix.nonZeros() == 8 * std::ssize(mesh.boundary));  // two edges share a vertex
    return z.dot(matrix * z);
  };
  CHECK(square(&EdgePoint::phi) == near(2 * 32.0 / 5 + 16, 1e-13));
  CHECK(square(&EdgePoint::dphi_ds) == near(2 * 32.0 / 3, 1e-12));

  double flux = 0;  // of (x², 0), whose divergence has the integral 4
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (int i = 0; i < 3; ++i)
      flux += flux_weights(mesh, edge)[i].x() * z[edge_nodes(mesh, edge)[i]];
    CHECK(nodal_normals(mesh, edge)[1].dot(edge_position(mesh, edge, 0.5) - Vector2(1, 0.5)) >=
          0.5);
  }
  CHECK(flux == near(4, 1e-13));
}
