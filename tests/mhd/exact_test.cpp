// Manufactured solutions.
#include "mhd/exact/paper_solutions.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("the forcings solve (1) by finite differences, in u and B") {
  const Physics physics{0.3, 0.1, {2, -1}};
  const Vector2 x(0.8, 0.6);
  const double t = 1.6;
  for (const ExactSolution& exact :
       {travelling_wave(physics), hartmann_flow(physics), lindberg_flow(physics)}) {
    const auto field = [&](int which, double dx, double dy, double dt) -> Vector2 {
      const ElsasserValue z = exact.field(x + Vector2(dx, dy), t + dt);
      return ((z[plus] + sign(which) * z[minus]) / 2).head<2>() + which * physics.b0;
    };
    const double h = 1e-4;
    const auto rate = [&](int w) -> Vector2 {
      return (field(w, 0, 0, 1e-7) - field(w, 0, 0, -1e-7)) / 2e-7;
    };
    const auto carried = [&](int by, int w) -> Vector2 {
      const Vector2 a = field(by, 0, 0, 0);
      return (a[0] * (field(w, h, 0, 0) - field(w, -h, 0, 0)) +
              a[1] * (field(w, 0, h, 0) - field(w, 0, -h, 0))) /
             (2 * h);
    };
    const auto laplacian = [&](int w) -> Vector2 {
      return (field(w, h, 0, 0) + field(w, -h, 0, 0) + field(w, 0, h, 0) + field(w, 0, -h, 0) -
              4 * field(w, 0, 0, 0)) /
             (h * h);
    };
    const auto p = [&](double dx, double dy) {
      return exact.derivatives(x + Vector2(dx, dy), t).p.value;
    };
    const Vector2 grad_p = Vector2(p(h, 0) - p(-h, 0), p(0, h) - p(0, -h)) / (2 * h);
    const Vector2 f = rate(0) + carried(0, 0) - carried(1, 1) - physics.nu * laplacian(0) + grad_p;
    const Vector2 g = rate(1) + carried(0, 1) - carried(1, 0) - physics.nu_m * laplacian(1);

    const ElsasserValue forcing = manufactured_forcing(exact, physics)(x, t);
    CHECK((forcing[plus].head<2>() - (f + g)).norm() < 1e-6 * f.norm());
    CHECK((forcing[minus].head<2>() - (f - g)).norm() < 1e-6 * f.norm());
  }
}

TEST_CASE("every function of a Jet has its derivatives") {
  const auto f = [](auto x) { return tanh(x) * log(x) / sqrt(x) + sinh(x) * cosh(2 - x); };
  const Jet jet = f(Jet{.value = 0.7, .dx = 1});
  CHECK(jet.dx == near((f(0.70001) - f(0.69999)) / 2e-5, 1e-8));
  CHECK(jet.laplacian == near((f(0.7001) - 2 * f(0.7) + f(0.6999)) / 1e-8, 1e-5));
}

TEST_CASE("Lindberg's amplitude has the values that the paper quotes") {
  CHECK(lindberg_amplitude(1.6015) == near(280.0905, 1e-6));
  CHECK(lindberg_amplitude(1.604) == near(-1453.009, 1e-6));
}
