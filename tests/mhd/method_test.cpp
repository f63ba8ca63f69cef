#include <cmath>

#include "fem/delaunay.hpp"
#include "fem/threads.hpp"
#include "mhd/flux_function.hpp"
#include "mhd/forms.hpp"
#include "mhd/measures.hpp"
#include "mhd/paper_solutions.hpp"
#include "mhd/simulation.hpp"
#include "tests/support.hpp"
#include "timestep/adaptive.hpp"

using namespace elsa;

namespace {

Vector random_field(const Discretisation& d, std::mt19937& random) {
  Vector field(d.field_size());
  for (int i = 0; i < field.size(); ++i)
    field[i] = d.boundary.constraints().is_fixed(i) ? 0 : uniform(random, -1, 1);
  return field;
}

History run_wave(const Method& method, const Physics& physics, const StepControl& control,
                 const Observers& observers = {}, int n = 8) {
  const ExactSolution exact = travelling_wave(physics);
  Simulation simulation(
      manufactured_problem(structured_mesh({{0.5, 0.5}, {1.5, 1.5}}, n, n), physics, exact),
      method);
  History history = start_at(0, interpolate(simulation.discretisation(), exact.field, 0));
  simulation.run(history, 0.25, control, observers);
  return history;
}

double difference(const History& a, const History& b) {
  return (a.now().z[plus] - b.now().z[plus]).lpNorm<Eigen::Infinity>() +
         (a.now().z[minus] - b.now().z[minus]).lpNorm<Eigen::Infinity>();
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

TEST_CASE("one thread and two give the same bits, run after run") {
  for (const SolverKind solver : {SolverKind::reuse, SolverKind::direct}) {
    for (const SchemeKind scheme : {SchemeKind::pim, SchemeKind::monolithic}) {
      std::vector<State> results;
      for (const int threads : {1, 2, 2}) {
        set_thread_count(threads);
        results.push_back(
            run_wave({scheme, solver}, {0.01, 0.003, {1, 1}}, ConstantSteps(0.025)).now().z);
      }
      CHECK(results[0] == results[1]);
      CHECK(results[1] == results[2]);
    }
  }
}

TEST_CASE("at a tight tolerance reuse gives the direct answer, with every scheme") {
  for (const SchemeKind scheme :
       {SchemeKind::pim, SchemeKind::bdf2, SchemeKind::monolithic, SchemeKind::backward_euler}) {
    const auto run = [&](SolverKind solver) {
      return run_wave({.scheme = scheme, .solver = solver, .tolerance = 1e-12},
                      {0.01, 0.02, {1, 0}}, ConstantSteps(0.05));
    };
    CHECK(difference(run(SolverKind::reuse), run(SolverKind::direct)) < 1e-10);
  }
}

TEST_CASE("with reuse, a sweep's error follows the field's change, however large the pressure's") {
  Problem problem{structured_mesh({}, 16, 16), {0.1, 0.1}};
  problem.forcing = [](const Vector2& x, double) {
    return elsasser({1e4 + x.y(), 0, 0}, {0, 0, 0});
  };
  const auto one_sweep = [&](SolverKind solver) {
    Simulation simulation(problem, {.solver = solver, .tolerance = 1e9});
    History history = start_at(0, interpolate(simulation.discretisation(), nullptr, 0));
    simulation.run(history, 0.1, ConstantSteps(0.1));
    return history;
  };
  const History direct = one_sweep(SolverKind::direct);
  CHECK(difference(one_sweep(SolverKind::reuse), direct) <
        0.01 * direct.now().z[plus].lpNorm<Eigen::Infinity>());
}

TEST_CASE("a linear reduction that would not improve a sweep is refused") {
  for (const double reduction : {-0.1, 1.0, std::nan("")}) {
    check_says(refusal([&] { check_method({.linear_reduction = reduction}); }), "linear_reduction");
  }
}

TEST_CASE("a rejected step leaves no trace in the fields") {
  const Method method{.solver = SolverKind::direct};
  std::vector<double> times;
  EachStep watch([&](const History& history, const Step&, const Decision&) {
    times.push_back(history.now().t);
  });
  const History adaptive =
      run_wave(method, {0.01, 0.01, {1, 1}}, AdaptiveSteps({1e-4, 0.05, 1e-4, 1}), {&watch}, 4);
  CHECK(adaptive.rejected > 0);
  CHECK(adaptive.now().z ==
        run_wave(method, {0.01, 0.01, {1, 1}}, PrescribedSteps(times), {}, 4).now().z);
}

TEST_CASE("Anderson takes under a third of the iterations when the diffusivities are far apart") {
  for (const Physics& physics : {Physics{1, 0.01}, Physics{0.01, 1}}) {
    const ConstantSteps steps(1.0 / 12);
    const History plain = run_wave({.max_iterations = 1000}, physics, steps, {}, 12);
    const History fast = run_wave({.acceleration = Acceleration::anderson}, physics, steps, {}, 12);
    CHECK(3 * fast.iterations <= plain.iterations);
    CHECK(difference(fast, run_wave({.scheme = SchemeKind::monolithic}, physics, steps, {}, 12)) <
          1e-3);
  }
}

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
