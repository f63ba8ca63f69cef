#include <cmath>

#include "mhd/measure/flux_function.hpp"
#include "mhd/measures.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("energies, the flux function and the helicity of a known field") {
  // ψ = sin πx sin πy, b₃ = 2ψ and u = (0, 0, ψ)
  const double pi = std::acos(-1);
  const Field field = [pi](const Vector2& at, double) {
    const Vector2 s = (pi * at).array().sin();
    const Vector2 c = (pi * at).array().cos();
    return elsasser({0, 0, s.prod()}, {pi * s[0] * c[1], -pi * c[0] * s[1], 2 * s.prod()});
  };
  Problem problem{.mesh = structured_mesh({}, 16, 16), .physics = {}, .components = 3};
  const Discretisation d(problem);
  const State z = interpolate(d, field, 0);
  const Energies e = energies(d, z);
  CHECK(e.kinetic == near(1.0 / 8, 1e-4));
  CHECK(e.magnetic == near(pi * pi / 4 + 0.5, 1e-4));
  CHECK(e.cross_helicity == near(0.25, 1e-4));
  const MagneticInvariants m =
      InvariantMeter(d).measure(induced_field(z)).value_or(MagneticInvariants{});
  CHECK(m.helicity == near(0.5, 1e-4));
  CHECK(m.psi_squared == near(0.25, 1e-4));
  CHECK(!InvariantMeter(d).measure(Vector::Ones(d.field_size())));  // it crosses the walls

  problem.physics.b0 = {3, 0};
  const Discretisation with_b0(problem);
  CHECK(energies(with_b0, z).magnetic == near(e.magnetic + 4.5, 1e-6));
  CHECK(!InvariantMeter(with_b0).can_measure());
}
