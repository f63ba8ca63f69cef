#include <cmath>

#include "fem/assembly.hpp"
#include "fem/forms.hpp"
#include "fem/mesh/delaunay.hpp"
#include "fem/mesh/locate.hpp"
#include "fem/norms.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("the 7-point rule is exact to degree 5 and no further") {
  const Element element({0, 0}, {1, 0}, {0, 1});
  const auto error = [&](int a, int b) {
    double sum = 0;
    for (const QuadraturePoint& q : element.points())
      sum += q.weight * std::pow(q.x.x(), a) * std::pow(q.x.y(), b);
    return std::abs(sum - std::tgamma(a + 1) * std::tgamma(b + 1) / std::tgamma(a + b + 3));
  };
  for (int a = 0; a <= 5; ++a) {
    for (int b = 0; a + b <= 5; ++b) CHECK(error(a, b) < 1e-15);
  }
  CHECK(error(6, 0) > 1e-6);
}

TEST_CASE("each P2 basis function is 1 at its own node and 0 at the others") {
  for (int i = 0; i < 6; ++i) CHECK(quadratic_basis(node_coordinates()[i]) == Vector6::Unit(i));
}

TEST_CASE("the element matrices have their known values") {
  const Element element({0, 0}, {1, 0}, {0, 1});
  const ElementMatrix m{{6, -1, -1, 0, -4, 0},  {-1, 6, -1, 0, 0, -4},  {-1, -1, 6, -4, 0, 0},
                        {0, 0, -4, 32, 16, 16}, {-4, 0, 0, 16, 32, 16}, {0, -4, 0, 16, 16, 32}};
  const ElementMatrix k{{6, 1, 1, -4, 0, -4},   {1, 3, 0, -4, 0, 0},   {1, 0, 3, 0, 0, -4},
                        {-4, -4, 0, 16, -8, 0}, {0, 0, 0, -8, 16, -8}, {-4, 0, -4, 0, -8, 16}};
  const MixedElementMatrix dx{{-1, 0, 0, 1, 1, -1}, {0, 1, 0, -1, 1, -1}, {0, 0, 0, 0, 2, -2}};
  CHECK((mass(element) - m / 360).norm() < 1e-15);
  CHECK((stiffness(element) - k / 6).norm() < 1e-14);
  CHECK((divergence(element, 0) + dx / 6).norm() < 1e-15);
}

TEST_CASE("assembled matrices, norms and point values are exact for a quadratic") {
  const Mesh mesh = delaunay_mesh({{0, 0}, {2, 1}}, 6);
  const Space space = quadratic_space(mesh);
  const Pattern pattern(space, space);
  const Vector z = interpolate(space, [](const Vector2& x) { return x.x() * x.y(); });
  CHECK(z.dot(assemble(mesh, pattern, mass) * z) == near(8.0 / 9, 1e-13));
  CHECK(z.dot(assemble(mesh, pattern, stiffness) * z) == near(10.0 / 3, 1e-13));
  CHECK(l2_distance(mesh, space, z, [](const Vector2&) { return 0.0; }) ==
        near(std::sqrt(8.0 / 9), 1e-13));
  CHECK(h1_distance(mesh, space, z, [](const Vector2& x) { return Vector2(x.y(), x.x()); }) <
        1e-13);

  const Locator locator(mesh);
  for (const Vector2& x : {Vector2(0.31, 0.77), Vector2(2, 1), Vector2(0, 0.5)}) {
    const std::optional<Location> at = locator.find(x);
    CHECK((at && std::abs(value_at(space, z, at->cell, at->basis) - x.x() * x.y()) < 1e-14));
  }
  CHECK(!locator.find({2.001, 0.5}));
}
