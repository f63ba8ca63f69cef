// [modes], and the search for an onset.
#include <cmath>
#include <numbers>

#include "apps/commands/sweep.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

TEST_CASE("free decay in a disc and in a ring has the known rates, and no false zero") {
  const HardCase c = example("disc");
  const std::string disc =
      "--unset time --unset expect --unset initial --set physics.nu=10 --set modes.count=3 ";
  const std::string ring = disc +
                           "--set mesh.outline.radius=2 --set 'mesh.holes=[{centre=[0, 0], "
                           "radius=1}]' --set mesh.size=0.16 ";
  const std::string insulated = "--set boundary.wall.magnetic=insulating";
  for (const auto& [flags, rate] : {std::pair{disc, 5.783186},
                                    {disc + insulated, 3.389958},
                                    {ring, 9.753322},
                                    {ring + insulated, 0.458784}}) {
    check_says(c.run_quietly(flags).out, "None grows");
    CHECK(c.last("growth") == near(-rate, 1e-3));
    const Table modes = c.table("modes");
    CHECK(modes.size() == 3);
    CHECK(largest_size(column(modes, "residual")) < 1e-8);
    CHECK(std::ranges::is_sorted(column(modes, "growth"), std::greater{}));
  }
  check_says(read_file(c.scratch / "c-out/mode-0003.vtu"), "b_imaginary");

  c.run_quietly(disc +
                "--set boundary.wall.type=slip --set physics.nu=0.1");  // it could spin freely
  CHECK(c.last("growth") == near(-0.93283, 1e-3));
  CHECK(!exists(c.scratch / "c-out/mode-0004.vtu"));
}

TEST_CASE("a shift on an eigenvalue is named, and the modes are still right") {
  const HardCase c("wall-channel");
  const std::string flags =
      "--unset time --set 'mesh.cells=[8, 8]' --set parameters.B=2 --set modes.count=4 ";
  c.run(flags);
  const Table before = c.table("modes");
  const Outcome outcome =
      c.run(flags + fmt::format("--set 'modes.near=[{}, {}]'", before[0].text("growth"),
                                before[0].text("frequency")));
  check_says(outcome.err, "lies on an eigenvalue");
  CHECK(outcome.status == 0);
  CHECK(c.last("growth") == near(before[0].number("growth"), 1e-9));
  CHECK(largest_size(column(c.table("modes"), "residual")) < 1e-7);

  c.check_warns(flags + "--set 'mesh.cells=[3, 2]' --set modes.count=100",
                "of 100 modes were found");
  c.check_refuses(flags + "--set 'initial.u=[1, 0]'", "as it is");
  c.check_refuses(flags + "--set modes.count=0", "from 1 to 100");
}

TEST_CASE("the tearing and Kelvin-Helmholtz rates") {
  example("tearing-rate").run_quietly("--check");
  const HardCase c = example("kelvin-helmholtz");
  c.run_quietly(
      "--unset time --unset expect --unset temperature --unset initial.temperature --set "
      "parameters.B=0.4 "
      "--set 'modes={count=1, near=[0.15, 0]}'");
  CHECK(c.last("growth") == near(0.1262709, 2e-3));
}

TEST_CASE("a sweep finds the onset of convection, steady or oscillating") {
  const HardCase c = example("onset");
  const std::string sweep =
      "elsa sweep c.toml --no-pictures --overwrite --unset expect --set modes.count=1 --set "
      "'mesh.cells=[12, 8]' ";
  c.scratch.ok(sweep + "--vary parameters.Ra=1300,1400 --zero growth");
  Record root = read_csv(c.scratch / "c-sweep/sweep.csv").back();
  CHECK(root.number("parameters.Ra") == near(1359.0232, 1e-3));
  CHECK(root.number("frequency") == near(7.960614, 1e-3));

  const std::string plain =
      sweep + "--set parameters.Q=0 --set parameters.k=2.2214 --set 'modes.near=[1, 0]' ";
  check_says(c.scratch.ok(plain + "--vary parameters.Ra=640,700 --zero growth"),
             "growth is zero at Ra = 657.");
  const Outcome beside = c.scratch.run(plain + "--vary parameters.Ra=700,800 --zero growth");
  CHECK(beside.status == 1);
  check_says(beside.err, "bracket no root");
  check_says(c.scratch.run(plain + "--vary parameters.Ra=1,2,3 --zero growth").err, "two values");
}

TEST_CASE("converge gives the order of the leading mode") {
  const HardCase c("rolls", "tests/data/");
  c.scratch.ok(
      "elsa converge c.toml --levels 3 --unset steady --unset mesh.map --set parameters.a=0 --set "
      "'mesh.cells=[4, 4]' "
      "--set parameters.Ra=2000 --set 'modes={count=1, near=[12, 0]}'");
  const Record finest = read_csv(c.scratch / "c-converge/modes.csv").back();
  CHECK(finest.number("growth") == near(std::sqrt(1000) - 2 * std::pow(std::numbers::pi, 2), 1e-3));
  CHECK(finest.number("rate") > 3.5);
}

TEST_CASE("a root is found in few evaluations, and a jump is not taken for one") {
  int calls = 0;
  const auto root_of = [&](double (*f)(double), double a, double b) {
    return find_root([&](double x) { return ++calls, f(x); }, {a, f(a)}, {b, f(b)}).x;
  };
  CHECK(root_of([](double x) { return std::sqrt(x) - 30; }, 100, 5000) == near(900, 2e-6));
  CHECK(calls <= 6);
  CHECK(root_of([](double x) { return std::max(-0.01, x - 1); }, 9, 0) == near(1, 2e-6));
  CHECK(root_of([](double x) { return std::exp(x) - 2; }, 0, 20) == near(std::numbers::ln2, 2e-6));
  CHECK(root_of([](double x) { return x; }, -1, 0) == 0);
  CHECK_THROWS_WITH(root_of([](double x) { return x < 1 ? -1.0 : 2.0; }, 0, 3),
                    doctest::Contains("jumps"));
}

TEST_CASE("a slowly growing Alfvén wave is found among dozens of nearly its frequency") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 2, 1], cells = [24, 12]}
physics = {nu = 0.01, nu_m = 0.01, b0 = [0, 100]}
temperature = {kappa = 1, buoyancy = [0, 2506]}    # the exact onset is at 2387
steady = {}
[boundary]
bottom = {type = "slip", temperature = 1, magnetic = "insulating"}
top = {type = "slip", temperature = 0, magnetic = "insulating"}
left.type = "slip"
right.type = "slip"
)x");
  const Outcome outcome = c.run();
  CHECK(outcome.status == 1);
  check_says(outcome.err, "no stable steady state");
  check_says(outcome.err, "the frequency 310.9");  // exactly 310.88
  check_says(outcome.err, "so slow that the true mode may decay");
}

TEST_CASE(
    "a wave that grows a million times more slowly than it turns is not hidden by a neutral one") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 6, 1], cells = [36, 4], periodic = ["x"]}
physics = {nu = 0.005, nu_m = 50}
temperature = {kappa = 1, buoyancy = [0, 560]}
forcing.u = ["-200*uz", 0, "200*ux"]    # the mean flow turns at the frequency 200, and is neutral
steady = {}
modes.count = 1
[boundary]
bottom = {type = "slip", temperature = 1, magnetic = "insulating"}
top = {type = "slip", temperature = 0, magnetic = "insulating"}
)x");
  c.run();
  const Record found = c.table("modes").at(0);
  CHECK(found.number("growth") == near(1.3109e-4, 1e-3));  // as from a shift beside it
  CHECK(found.number("frequency") == near(76.7366, 1e-5));
}

TEST_CASE("fast Alfvén waves are listed as often as they occur") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, "2*pi", "2*pi"], cells = [10, 10], periodic = ["x", "y"]}
physics = {nu = 0.1, nu_m = 0.1, b0 = [300, 170]}
initial.u = [0, 0, 0]
modes.count = 8
)x");
  c.run();
  const Table modes = c.table("modes");
  REQUIRE(modes.size() == 8);
  for (const Record& mode : modes) CHECK(mode.number("growth") == near(-0.1, 0.01));  // −ν k²
}
