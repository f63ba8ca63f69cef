// A forcing that uses the fields.
#include <fmt/format.h>

#include "apps/case/case.hpp"
#include "mhd/terms/equations.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

const std::string heated_box = R"x(
mesh = {rectangle = [0, 0, 1, 1], cells = [3, 2]}
physics = {nu = 1, nu_m = 1e3}
temperature.kappa = 1
time = {end = 1, step = 0.1}
)x";

std::string random_formula(std::mt19937& random, int depth) {
  if (depth == 0) {
    const auto name =
        std::next(local_names().begin(), static_cast<long>(random() % local_names().size()));
    return random() % 5 == 0 ? std::array{"x", "t", "0.7"}.at(random() % 3) : name->first;
  }
  const std::array shapes{"({} + {})",
                          "({} - {})",
                          "{}*{}",
                          "{}/(2 + sin({}))",
                          "tanh({})*cos({})",
                          "hypot({}, 1 + ({})^2)",
                          "besselj(1, {})*exp(-({})^2)",
                          "(x < 0.5 ? {} : {})",
                          "besseli(0, sin({}))*besselk(2, 2 + cos({}))"};
  const std::string first = random_formula(random, depth - 1);
  return fmt::format(fmt::runtime(shapes.at(random() % shapes.size())), first,
                     random_formula(random, static_cast<int>(random() % depth)));
}

/// What the added terms put on the left, and its derivative in a direction.
std::array<Vector, 2> value_and_slope(const Discretisation& d, const Vector& x,
                                      const Vector& direction) {
  const auto [jacobian, value, offset] = linearise(d, *d.added, x, 0.3);
  return {value + apply_pieces(d, d.added->linear, x),
          apply_pieces(d, jacobian, direction) + apply_pieces(d, d.added->linear, direction)};
}

}  // namespace

TEST_CASE(
    "the Jacobians of random formulas are their differences, and a linear one is known as such") {
  std::mt19937 random(setting("ELSA_SEED", 1));
  int linear = 0;
  for (int draw = 0; draw < setting("ELSA_DRAWS", 40); ++draw) {
    const auto next = [&] { return random_formula(random, 1 + draw % 3); };
    const std::string forcing =
        std::array{"u = ['" + next() + "', 0, 0]", "emf = ['" + next() + "', 0, '" + next() + "']",
                   "b = [0, 0, '" + next() + "']", "temperature = '" + next() + "'"}
            .at(draw % 4);
    INFO(forcing);
    Problem problem =
        parse_case(fmt::format("{}forcing.{}", heated_box, forcing), "c.toml").problem;
    const Discretisation d(problem);
    const auto noise = [&] {
      return Vector(
          Vector::NullaryExpr(unknown_count(d), [&] { return uniform(random, -0.1, 0.1); }));
    };
    const Vector x = noise();
    const Vector direction = noise();
    const auto [value, slope] = value_and_slope(d, x, direction);
    const Vector difference = (value_and_slope(d, x + 1e-5 * direction, x)[0] -
                               value_and_slope(d, x - 1e-5 * direction, x)[0]) /
                              2e-5;
    CHECK((difference - slope).norm() < 1e-7 * slope.norm());

    for (Source& source : problem.sources) linear += std::exchange(source.is_linear, false) ? 1 : 0;
    CHECK((value_and_slope(Discretisation(problem), x, x)[0] - value).norm() <
          1e-12 * value.norm());
  }
  CHECK(linear > 0);
}

TEST_CASE("a drag that is typed as a forcing gives the digits of physics.drag") {
  const HardCase c = example("cavity");
  const std::string small =
      "--set 'mesh.cells=[8, 8]' --set time.end=1 --set method.nonlinear=newton --set "
      "method.solver=direct ";
  c.run(small + "--set physics.drag=1+x");
  const double kinetic = c.last("kinetic");
  c.run(small + R"x(--set 'forcing.u=["-(1 + x)*ux", "-uy*(1 + x)"]')x");
  CHECK(c.last("kinetic") == near(kinetic, 1e-12));
}

TEST_CASE(
    "a quadratic drag starts from rest, sets the mean flow, and counts in the energy balance") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x", "y"], cells = [2, 2]}
physics = {nu = 1, nu_m = 1}
forcing.u = ["4 - ux*sqrt(ux^2 + uy^2)", "-uy*sqrt(ux^2 + uy^2)"]
time = {end = 1, step = 0.01, tolerance = 1e-12}
output.probes = [[0.3, 0.3]]
)x");
  c.run_quietly();
  CHECK(c.probe("ux") == near(2 * std::tanh(2), 1e-4));
  CHECK(std::abs(c.last("balance_residual")) < 1e-10);
  c.run_quietly("--unset time --set modes.count=2");
  CHECK(c.probe("ux") == near(2, 1e-9));
  CHECK(c.table("modes").at(0).number("growth") == near(-2, 1e-8));
  CHECK(c.table("modes").at(1).number("growth") == near(-4, 1e-8));
  c.run_quietly(
      R"x(--set 'forcing.u=["t > 0.503 && t < 0.504 ? -500*ux : 0", 0]' --set 'initial.u=[1, 0]' --unset time.step)x");
  CHECK(c.probe("ux") == near(std::exp(-0.5), 0.01));
}

TEST_CASE("a source of heat leads away from a uniform temperature that is unstable") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x"], cells = [2, 16]}
physics = {nu = 1, nu_m = 1}
temperature.kappa = 1
forcing.temperature = "temperature - temperature^3"
steady = {}
output.probes = [[0.5, 0.5]]
)x");
  c.run();
  CHECK(std::abs(c.probe("temperature")) == near(1, 1e-8));
  const std::string cold =
      "--set 'boundary={top.temperature=0, bottom.temperature=0}' --set "
      "forcing.temperature=11*temperature-temperature^3 ";
  for (const char* guess :
       {"", "--set 'initial.temperature=1e8*sin(pi*y)' --set steady.stable=false"}) {
    CHECK(c.run(cold + guess).status == 0);
    CHECK(std::abs(c.probe("temperature")) == near(1.22477, 1e-3));  // from the first integral
  }
  c.run_quietly(
      "--unset steady --unset mesh.cells --set time.end=1 --set initial.temperature=1 --set "
      "time.step=0.01 --set time.adaptive.tolerance=1e-5 --set "
      "forcing.temperature=-temperature^2");
  CHECK(c.probe("temperature") == near(0.5, 1e-3));
}

TEST_CASE("a term without a derivative, and one that is ill-posed, are named") {
  const HardCase c("tiny", "tests/data/work/");
  check_says(c.run(R"x(--set 'forcing.u=["1 - sqrt(abs(ux))", 0]')x").err,
             "forcing.u[1]: \"1 - sqrt(abs(ux))\" has no derivative");
  check_says(c.run(R"x(--set 'forcing.emf=[0, 0, "2*nu_m*current"]')x").err,
             "forcing.emf[3] outweighs nu_m");
  check_says(c.run(R"x(--set 'forcing.emf=["2*nu_m*jy", "2*nu_m*jx", 0]')x").err, "outweighs nu_m");
  check_says(c.run(R"x(--set 'forcing.u=["1 + 100*ux^2", 0]')x").err, "Check forcing.u[1] too");
  c.check_refuses(R"x(--set 'forcing.u=["ux_z", 0]')x", "Did you mean");
  c.check_refuses(R"x(--set 'forcing.u=["temperature", 0]')x", "no table [temperature]");
  c.check_refuses(R"x(--set 'forcing.u=["ux", 0]' --set time.scheme=pim)x",
                  "uses the fields needs Newton");
}

TEST_CASE("Bessel's functions, their slopes and the derivatives of the fields have their values") {
  const Entry root;
  Scope scope(root, false);
  using Bessel = double (*)(double, double);
  const std::map<char, Bessel> functions{{'j', std::cyl_bessel_j},
                                         {'y', std::cyl_neumann},
                                         {'i', std::cyl_bessel_i},
                                         {'k', std::cyl_bessel_k}};
  for (const auto& [letter, f] : functions) {
    for (const int n : {0, 1, 7}) {
      const Formula formula = scope.formula(
          {.kind = Entry::Kind::text, .text = fmt::format("bessel{}({}, x)", letter, n)});
      for (const double x : {0.01, 1.3, 45.0}) {
        INFO(letter, n, " at ", x);
        const Jet jet = formula.jet({x, 0, 0});
        CHECK(jet.value == near(f(n, x), 1e-10));
        CHECK(jet.dx == near((f(n, x * (1 + 1e-5)) - f(n, x * (1 - 1e-5))) / (2e-5 * x), 1e-5));
        const double sign = letter == 'j' || letter == 'y' ? 1 : -1;  // Bessel's equation
        CHECK(x * x * jet.laplacian + x * jet.dx == near((n * n - sign * x * x) * jet.value, 1e-7));
      }
    }
  }
  const HardCase c("tiny", "tests/data/work/");
  c.run_quietly(
      "--unset time --set 'steady={}' --set 'output.integrals.heat=nu*(ux_y^2 + uz_x + by_x)'");
  CHECK(c.last("heat") == near(20.0 / 3, 1e-9));
}

TEST_CASE("the zero of T costs a nonlinear source no digits") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), heated_box + R"x(
initial.temperature = 300
forcing.temperature = "exp(300 - temperature)"
output.probes = [[0.5, 0.5]]
)x");
  c.run_quietly("--set time.step=0.02");
  CHECK(c.probe("temperature") - 300 == near(std::numbers::ln2, 1e-4));
  c.check_refuses("--set forcing.temperature=temperature_xx", "second derivative");
}

TEST_CASE("each of a train of short pulses is felt") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], cells = [2, 2], periodic = ["x", "y"]}
physics = {nu = 1, nu_m = 1}
forcing.u = ["1 + 2000*exp(-(cos(t)/0.0002)^2)", 0]
time.end = 10
output.integrals = {mean = "ux"}
)x");
  c.run("");
  CHECK(c.last("mean") == near(10 + 3 * 0.4 * std::sqrt(std::numbers::pi), 1e-3));
  c.run(R"x(--set 'forcing.u=["t/1.7 - floor(t/1.7) > 0.999 ? 1/0.0017 : 0", 0]')x");
  CHECK(c.last("mean") == near(5, 1e-3));
}

TEST_CASE("an inflection is no ringing, and steps that chatter at an infinite slope give up") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], cells = [2, 2], periodic = ["x", "y"]}
physics = {nu = 1, nu_m = 1}
temperature.kappa = 0.025
initial.temperature = 1e-6
forcing.temperature = "temperature*(1 - temperature)"
time.end = 14
)x");
  c.run_quietly("--set time.step=0.1");
  // T = (1 − t/2)² until it is zero. Rounding decides whether the steps get past that.
  const Outcome ended = c.run(
      "--set initial.temperature=1 --set time.step=0.01 --set time.adaptive.tolerance=1e-5 --set "
      "time.end=3 --set 'output.probes=[[0, 0]]' --set "
      "'forcing.temperature=-sqrt(max(temperature, 0))'");
  if (ended.status == 0) {
    CHECK(std::abs(c.probe("temperature")) < 1e-3);
  } else {
    check_says(ended.err, "forcing.temperature");
  }
}

TEST_CASE("adaptive steps do not leap over a latent heat") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], cells = [2, 2]}
physics = {nu = 1, nu_m = 1}
temperature.kappa = 1
forcing.temperature = "1/(1 + 100*exp(-((temperature - 0.3)/0.002)^2))"
time.end = 1.5
output.probes = [[0.5, 0.5]]
)x");
  c.run();
  CHECK(c.probe("temperature") == near(1.5 - 0.2 * std::sqrt(std::numbers::pi), 0.01));
}

TEST_CASE("a runaway is no steady state, and a state on a kink has no modes") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], cells = [4, 8], periodic = ["x"]}
physics = {nu = 1, nu_m = 1}
output.probes = [[0.5, 0.5]]
[steady]
)x");
  const auto force = [](const std::string& f) { return "--set 'forcing.u=[\"" + f + "\", 0]' "; };
  for (const char* f : {"1 + 20*ux", "1 + 11*ux", "20*ux"})
    check_says(c.run(force(f)).err, "no stable steady state");
  c.run_quietly(force("1 + 20*ux") + "--set steady.stable=false");
  CHECK(c.probe("ux") == near((1 / std::cos(std::sqrt(5.0)) - 1) / 20, 1e-3));

  for (const char* f : {"20*max(ux, 0)", "20*max(0, ux)", "-20*abs(ux)"}) {
    check_says(c.run(force(f)).err, "forcing.u[1] has a kink or a jump at this state");
    check_says(c.run(force(f) + "--set modes.count=1").err, "so it has no modes");
  }
  c.run_quietly(force("-20*ux*abs(ux)") + "--set modes.count=1");
  CHECK(c.last("growth") == near(-std::pow(std::acos(-1), 2), 1e-3));
  c.run_quietly(force("1 - 20*abs(ux - 0.02)"));
  c.run_quietly(force("(y > 0.4 ? 1 : 2) - ux^2"));
  check_says(c.run(force("ux < 0.06 ? 1 : 0.9") +
                   "--unset steady --set modes.count=1 --set 'initial.u=[\"y*(1 - y)/2\", 0]'")
                 .err,
             "or a jump");
  c.check_refuses(force("besselj(0.5, 1 + ux)"), "the order of besselj must be a whole number");
}

TEST_CASE("a steady state is found where the fields that were pushed aside die out again") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x", "y"], cells = [10, 10]}
physics = {nu = 1, nu_m = 1}
temperature.kappa = 1
forcing.temperature = "temperature - temperature^3"
output.probes = [[0.5, 0.5]]
[steady]
)x");
  c.run_quietly();
  CHECK(std::abs(c.probe("temperature")) == near(1, 1e-9));
}

TEST_CASE("just beside a threshold, the passes go on until the sign of the growth is sure") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
parameters.e = 0.0003
mesh.rectangle = [0, 0, 1, 1]
physics = {nu = 1, nu_m = 1}
forcing.u = [0, 0, "2*pi^2*(1 + e)*uz - uz^3"]
output.probes = [[0.5, 0.5]]
[steady]
)x");
  c.run_quietly();
  const double amplitude = std::sqrt(2 * 0.0003 * 16 / 9) * std::numbers::pi;  // of sin πx sin πy
  CHECK(std::abs(c.probe("uz")) == near(amplitude, 0.01));
  c.run_quietly("--set parameters.e=-0.0003");
  CHECK(std::abs(c.probe("uz")) < 1e-9);
}

TEST_CASE(
    "adaptive steps find where a force switches, and a multiple root is not stopped short of") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x", "y"], cells = [2, 2]}
physics = {nu = 1, nu_m = 1}
initial.u = [0.001, 0]
forcing.u = ["ux > 0.5 ? 0.2 : 1", 0]
time = {end = 1, adaptive.tolerance = 1e-6}
output.probes = [[0.5, 0.5]]
)x");
  CHECK(c.run().status == 0);
  CHECK(c.probe("ux") == near(0.5 + 0.2 * 0.501, 2e-5));
  c.check_refuses("--unset time.adaptive --set time.step=0.01 --set accuracy=1e-4", "may all miss");

  const Outcome outcome = c.run(R"(--unset time --set 'steady={}' --set 'initial.u=[2, 0]' )"
                                R"(--set 'forcing.u=["-(ux - 1)^5", 0]')");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "as toward a multiple root");
}
