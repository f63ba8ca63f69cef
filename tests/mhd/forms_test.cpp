#include "mhd/forms.hpp"
#include "fem/mesh/delaunay.hpp"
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
  const Vector6 swapped = convection_by(element.points(), 0, z) * a.nodal.col(0) +
                          convection_by(element.points(), 1, z) * a.nodal.col(1);
  CHECK((convection(element, a) * z - swapped).norm() < 1e-13);
}

TEST_CASE("a system leaves out the zeros of its constant blocks, and nothing else") {
  const Rectangle thin{{100, 0}, {101, 1e-3}};
  for (const Mesh& mesh : {structured_mesh(thin, 12, 12), delaunay_mesh(Rectangle{}, 12)}) {
    const Discretisation d({mesh, {}});
    const std::vector<Block> blocks = saddle_point_blocks(d, d.mass);
    const Vector ramp = Vector::LinSpaced(d.system_size(), 1, 2);
    const auto filled = [&](const std::vector<const SparseMatrix*>& constant) {
      const LinearSystem first(blocks, d.boundary.constraints(), SolverKind::reuse, d.turns,
                               constant);
      LinearSystem twin = first.twin();
      twin.set(blocks, ramp, ramp);
      return twin;
    };
    const LinearSystem whole = filled({});
    const LinearSystem lean =
        filled({&d.gradient[0], &d.gradient[1], &d.divergence[0], &d.divergence[1]});
    CHECK(lean.matrix().nonZeros() < 0.87 * whole.matrix().nonZeros());
    CHECK((lean.matrix() - whole.matrix()).norm() < 1e-14 * whole.matrix().norm());
    CHECK(lean.right_side().isApprox(whole.right_side(), 1e-14));
  }
}
