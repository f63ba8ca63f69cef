// A temperature, and a dye.
#include <cmath>
#include <numbers>

#include "tests/apps/hard_case.hpp"

using namespace elsa;

TEST_CASE("a manufactured temperature holds with every scheme, and the walls pass its heat") {
  const HardCase c("heat-exact", "tests/data/");
  for (const char* scheme : {"backward-euler", "dln", "midpoint"}) {
    c.run_quietly(fmt::format("--set time.scheme={}", scheme));
    CHECK(c.last("error_temperature") + c.last("error_u") + c.last("error_b") < 1e-7);
  }
  const double t = 1;
  CHECK(c.last("heat_top") == near(2 * (2 * (1 + t) + 4), 1e-7));
  CHECK(c.last("heat_right") == near(1 + t, 1e-7));
  CHECK(c.last("total") == near(2 + 2.0 / 3, 1e-7));
  CHECK(c.probe("temperature") == near(300 + 2 * 1.3 * 0.85 + 0.85 * 0.85, 1e-9));
  c.check_refuses("--set time.scheme=pim", "a temperature needs Newton's method");
  c.check_refuses("--unset temperature", "needs a table [temperature]");
  c.check_refuses("--unset exact.temperature", "needs exact.temperature");
  c.check_refuses("--unset temperature --unset exact.temperature", "no table [temperature]");
  c.check_refuses("--set temperature.kappa=-1", "must not be negative");
}

TEST_CASE("a dye keeps its amount and its square, and does not care where its zero is") {
  const HardCase c("noise", "tests/data/");
  const auto run_with = [&](double offset) {
    c.run(fmt::format(
        R"x(--set 'mesh.cells=[8, 6]' --set temperature.kappa=0 --set 'initial.temperature={0} + sin(x)' )x"
        R"x(--set 'time={{end=1, step=0.25, tolerance=1e-11}}' --set output.every=1 )x"
        R"x(--set 'output.integrals={{amount="temperature - {0}", square="(temperature - {0})^2"}}')x",
        offset));
    const Record first = c.table("history").at(0);
    CHECK(std::abs(c.last("amount") - first.number("amount")) < 1e-9);
    CHECK(c.last("square") == near(first.number("square"), 1e-9));
    return c.probe("temperature") - offset;
  };
  const double value = run_with(0);
  CHECK(std::abs(value - std::sin(5)) > 0.01);
  CHECK(run_with(300) == near(value, 1e-8));
}

TEST_CASE("a wall that is suddenly hot does not ring, and the steps and the stop follow T") {
  const HardCase c("rolls", "tests/data/");
  const std::string slab =
      "--unset steady --unset initial --set parameters.Ra=0 --set 'mesh.cells=[2, 24]' ";
  const auto heat_at = [](double t) {
    double sum = 1;
    for (int n = 1; n < 20; ++n) sum += 2 * std::exp(-std::pow(n * std::numbers::pi, 2) * t);
    return sum;
  };
  c.run_quietly(slab + "--set 'time={end=0.2, step=0.005}'");
  CHECK(c.last("heat_bottom") == near(heat_at(0.2), 5e-3));
  c.run_quietly(slab + "--set 'time={end=0.2, step=0.1, adaptive={tolerance=1e-4}}'");
  CHECK(c.last("heat_bottom") == near(heat_at(0.2), 5e-3));
  c.run_quietly(slab +
                "--set 'time={end=9, step=0.05, steady=1e-5}' --set time.scheme=backward-euler");
  CHECK(c.last("heat_top") == near(-1, 1e-4));
  c.check_warns(slab + "--set 'time={end=1, step=0.05, damped_start=0}'", "T rings");
  c.check_warns(slab + "--set 'time={end=1e-6, step=1e-7}'", "does not resolve T");
}

TEST_CASE(
    "a run with temperature resumes with the bits of an unbroken one, and balances its energy") {
  const HardCase c("rolls", "tests/data/");
  const std::string flags =
      "--unset steady --solver direct --set 'mesh.cells=[6, 6]' --set time.step=0.005 ";
  c.run(flags + "--set time.end=0.04");
  const std::string whole = read_file(c.scratch / "c-out/history.csv");
  CHECK(std::abs(c.last("balance_residual")) < 1e-8 * c.last("kinetic"));
  c.run(flags + "--set time.end=0.02");
  CHECK(c.run(flags + "--set time.end=0.04 --resume").status == 0);
  CHECK(read_file(c.scratch / "c-out/history.csv") == whole);
  check_says(c.run(flags + "--set time.end=0.06 --resume --set temperature.kappa=2").err,
             "temperature.kappa is not");
}
