#include "fem/mesh/curved.hpp"

#include <cmath>
#include <numbers>

#include "fem/edge.hpp"
#include "fem/io/mesh_file.hpp"
#include "fem/mesh/locate.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// The image of the unit square under a quadratic map, which curved triangles hold exactly.
Vector2 bent(const Vector2& x) {
  return {x.x() + 0.2 * x.y() * x.y(), x.y() + 0.3 * x.x() * x.x()};
}

Mesh bent_square(int n) {
  Mesh mesh = structured_mesh({}, n, n);
  std::vector<Vector2> middles = edge_middles(mesh);
  for (Vector2& x : middles) x = bent(x);
  for (Vector2& x : mesh.vertices) x = bent(x);
  curve_edges(mesh, middles);
  return mesh;
}

}  // namespace

TEST_CASE("the 12-point rule is exact for degree 6, and not for 7") {
  const auto error = [](int i, int j) {
    double sum = 0;
    for (const auto& [lambda, weight] : twelve_point_rule())
      sum += weight * std::pow(lambda[0], i) * std::pow(lambda[1], j);
    return std::abs(sum - 2 * std::tgamma(i + 1) * std::tgamma(j + 1) / std::tgamma(i + j + 3));
  };
  for (int i = 0; i <= 6; ++i) {
    for (int j = 0; i + j <= 6; ++j) CHECK(error(i, j) < 1e-15);
  }
  CHECK(error(7, 0) > 1e-7);
}

TEST_CASE("curved triangles have the right area, gradients and fluxes, refined too") {
  for (const Mesh& mesh : {bent_square(2), refine_uniformly(bent_square(2))}) {
    const double exact = 1 - 0.24 / 4;  // the Jacobian is 1 − 0.24 x y
    CHECK(area(mesh) == near(exact, 1e-14));
    const Space space = quadratic_space(mesh);
    const Vector f = interpolate(space, [](const Vector2& x) { return 2 * x.x() - x.y(); });
    double cells = 0;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      cells += Element(mesh, cell).area();
      for (const QuadraturePoint& q : Element(mesh, cell).points())
        CHECK((q.grad_phi.transpose() * local_values(space, cell, f) - Vector2(2, -1)).norm() <
              1e-13);
    }
    CHECK(cells == near(exact, 1e-14));
    double flux = 0;  // of (f, 0), whose divergence is 2
    for (const BoundaryEdge& edge : mesh.boundary) {
      for (int i = 0; i < 3; ++i)
        flux += flux_weights(mesh, edge)[i].x() * f[edge_nodes(mesh, edge)[i]];
    }
    CHECK(flux == near(2 * exact, 1e-14));
  }
}

TEST_CASE("a point is found in a curved mesh just if it is inside") {
  const Mesh mesh = bent_square(2);
  const Locator locator(mesh);
  std::mt19937 random(1);
  for (int k = 0; k < 2000; ++k) {
    const double x = uniform(random, -0.1, 1.1);
    const Vector2 origin(x, uniform(random, -0.1, 1.1));
    const std::optional<Location> found = locator.find(bent(origin));
    CHECK(found.has_value() == (origin.minCoeff() >= 0 && origin.maxCoeff() <= 1));
    if (found) CHECK((found->basis.x - bent(origin)).norm() < 1e-13);
  }
}

TEST_CASE("a triangle that folds over is refused, and so is splitting a curved one") {
  Mesh mesh = structured_mesh({}, 1, 1);
  std::vector<Vector2> middles = edge_middles(mesh);
  curve_edges(mesh, middles);
  CHECK(!mesh.is_curved());
  middles[0].y() += 0.6;
  check_says(refusal([&] { curve_edges(mesh, middles); }), "folds over");
  check_says(refusal([] { barycentric_split(bent_square(1)); }), "scott-vogelius");
}

TEST_CASE("triangles of second order keep their shape if asked, whichever way they turn") {
  for (const std::string file :
       {"disc-order2.msh", "disc-order2-clockwise.msh", "disc-order2.mesh"}) {
    INFO(file);
    const std::string content = read_file("tests/data/formats/" + file);
    const ExaminedMesh curved = examine_mesh_file(content, true);
    CHECK(curved.doubts.empty());
    CHECK(area(curved.mesh) == near(std::numbers::pi, 5e-4));
    for (const BoundaryEdge& edge : curved.mesh.boundary)
      CHECK(edge_position(curved.mesh, edge, 0.5).norm() == near(1, 1e-12));
    CHECK(area(examine_mesh_file(content).mesh) < 3.1);
  }
  for (const std::string file : {"formats/third-order.msh", "plate-41.msh"}) {
    check_says(refusal([&] { examine_mesh_file(read_file("tests/data/" + file), true); }),
               "-order 2");
  }
}
