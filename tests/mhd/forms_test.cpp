#include "mhd/forms.hpp"
#include "fem/delaunay.hpp"
#include "fem/forms.hpp"
#include "mhd/discretisation.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

Vector random_field(const Discretisation& d, std::mt19937& random) {
  Vector field(d.field_size());
  for (int i = 0; i < field.size(); ++i)
    field[i] = d.boundary.constraints().is_fixed(i) ? 0 : uniform(random, -1, 1);
  return field;
}

}  // namespace

TEST_CASE("the convection form (3) is skew, even for a carrier with divergence") {
  const Discretisation d({delaunay_mesh(Rectangle{}, 4), {.b0 = {1, 2}}});
  std::mt19937 random(1);
  const SparseMatrix c = convection_matrix(d, plus, random_field(d, random));
  const Vector z = random_field(d, random);
  const Vector v = random_field(d, random);
  CHECK(std::abs(v.dot(apply_to_components(c, z))) > 0.01);
  CHECK(v.dot(apply_to_components(c, z)) == near(-z.dot(apply_to_components(c, v)), 1e-12));
}

TEST_CASE("Newton's matrices are the convection form with its roles swapped") {
  const Element element({0, 0}, {2, 0.5}, {0.3, 1});
  LocalVectorField a;
  a.nodal << 1, 2, -1, 0.5, 3, 1, 0, -2, 1, 1, 4, 0;
  const Vector6 z(1, -2, 0.5, 3, 1, 2);
  const Vector6 swapped =
      convection_by(element, 0, z) * a.nodal.col(0) + convection_by(element, 1, z) * a.nodal.col(1);
  CHECK((convection(element, a) * z - swapped).norm() < 1e-13);
}

TEST_CASE("the divergence matrices lose their zeros and nothing else") {
  const Rectangle thin{{100, 0}, {101, 1e-3}};
  for (const Mesh& mesh : {structured_mesh(thin, 12, 12), delaunay_mesh(Rectangle{}, 12)}) {
    const Discretisation d({mesh, {}});
    for (const int c : {0, 1}) {
      SparseMatrix whole = assemble(mesh, Pattern(d.pressure_space, d.space),
                                    [c](const Element& e) { return divergence(e, c); });
      CHECK(d.divergence[c].nonZeros() < 0.75 * whole.nonZeros());
      const double size = whole.norm();
      add(whole, -1, d.divergence[c]);
      CHECK(whole.norm() < 1e-14 * size);
      CHECK_THROWS_WITH(add(whole, 1, d.mass), "add: the sizes differ");
    }
  }
}
