// [steady], and sweeps that go on from the last run.
#include <cmath>

#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

const std::string magnetic_channel =
    R"(--unset time --set 'steady={}' --set 'mesh.cells=[4, 24]' --set 'forcing.u=[1, 0]' )"
    R"(--set 'output.integrals={flow="ux/2", along="bx/2", across="by/2"}' )";

std::string walls_of(const std::string& keys) {
  return fmt::format("--set 'boundary={{top={{{0}}}, bottom={{{0}}}}}' ", keys);
}

}  // namespace

TEST_CASE("the steady Hartmann channel is right with each kind of wall") {
  const HardCase c("wall-channel");
  const double insulated = (1 / std::tanh(5) - 0.2) / 20;  // Ha = 5 on the half width
  for (const auto& [wall, flow] : {std::pair{"", insulated},
                                   {R"(magnetic="insulating")", insulated},
                                   {R"(magnetic="conducting")", (1 - std::tanh(5) / 5) / 100},
                                   {R"(type="slip", magnetic="conducting")", 0.01}}) {
    c.run_quietly(magnetic_channel + walls_of(wall));
    CHECK(c.last("flow") == near(flow, 1e-5));
    CHECK(c.last("residual") < 1e-10);
    CHECK(std::abs(c.last("along")) + std::abs(c.last("across")) < 1e-10);
  }
  c.run_quietly(magnetic_channel + walls_of(R"(magnetic="conducting")") +
                R"(--set physics.nu_m=1e6 --set parameters.B=1e4 --set 'output.walls=["top"]')");
  CHECK(c.last("force_x_top") == near(2 * std::tanh(5) / 10, 1e-4));
  CHECK(c.table("probes").size() == 1);
  CHECK(c.table("newton").size() == static_cast<std::size_t>(c.last("step")));
}

TEST_CASE("a steady state keeps what the equations leave open") {
  const HardCase c("wall-channel");
  c.run_quietly(magnetic_channel + walls_of(R"(magnetic="conducting")") +
                "--set 'initial.b=[0.3, 0]'");
  CHECK(c.last("along") == near(0.3, 1e-10));
  c.run_quietly(magnetic_channel + walls_of(R"(magnetic="insulating")") +
                "--set 'initial.b=[0, 0.3]'");
  CHECK(c.last("across") == near(0.3, 1e-10));

  const std::string free = magnetic_channel + walls_of(R"(type="slip")") + "--set parameters.B=0 ";
  c.run_quietly(
      free +
      R"x(--set 'forcing.u=["sin(pi*y)", 0, "sin(pi*y)"]' --set 'initial={u=[2, 0, 3], temperature=5}' )x"
      "--set temperature.kappa=1");
  CHECK(c.last("flow") == near(2, 1e-10));
  CHECK(c.last("flow_rate") == near(6, 1e-10));
  CHECK(c.probe("temperature") == near(5, 1e-10));
  c.check_warns(free + R"x(--set 'forcing.u=["sin(pi*y) + 1e-4", 0]')x", "would drift");

  c.run_quietly(magnetic_channel +
                R"x(--set 'forcing.u=[0, 0]' --set 'initial.psi="cos(pi*y)^2*sin(pi*x)"')x");
  CHECK(c.last("magnetic_induced") < 1e-30);
}

TEST_CASE("without a steady state the run says why, and leaves an earlier result alone") {
  const HardCase c("wall-channel");
  const auto check_fails = [&](const std::string& flags, const std::string& words) {
    const Outcome outcome = c.run(magnetic_channel + flags);
    CHECK(outcome.status == 1);
    check_says(outcome.err, words);
    check_says(read_file(c.scratch / "c-out/index.html"), words);
    CHECK(!exists(c.scratch / "c-out/history.csv"));
  };
  check_fails(walls_of(R"(type="slip", magnetic="insulating")"),
              "the mean flow or rotation would change for ever");
  check_fails("--set temperature.kappa=1 --set forcing.temperature=1",
              "the mean temperature would change");
  check_fails("--set physics.nu=0 --set physics.nu_m=0 --set parameters.B=0", "no steady state");
  check_fails("--set steady.tolerance=1e-20", "which may be rounding");
  c.run_quietly(magnetic_channel);
  const std::string earlier = c.scratch.ok("cat c-out/*.* | cksum");
  CHECK(c.run(magnetic_channel + "--set steady.tolerance=1e-20").status == 1);
  CHECK(c.scratch.ok("cat c-out/*.* | cksum") == earlier);
  c.check_refuses(magnetic_channel + R"(--set 'forcing.u=["t", 0]')", "do not use t");
  c.check_refuses("--set 'steady={}'", "either marches");
  c.check_refuses("--unset time", "\"time\" is missing");
  c.check_refuses("--unset tiem", "the case has no");
  c.check_refuses(magnetic_channel + "--set method.nonlinear=partitioned", "Newton's matrix");
}

TEST_CASE("the cavity at Re = 1000 is reached from rest") {
  const HardCase c = example("cavity-1000");
  CHECK(c.run("--unset time --set 'steady={}' --set 'mesh.cells=[20, 20]' --check").status == 0);
  CHECK(c.last("step") <= 40);
}

TEST_CASE("a steady solve follows a growing roll, and a sweep goes on from the last") {
  const HardCase c("rolls", "tests/data/");
  c.run("--set parameters.a=0.01");
  CHECK(c.last("heat_bottom") == near(4.988306, 2e-3));
  CHECK(c.last("heat_top") == near(-c.last("heat_bottom"), 1e-9));
  c.run_quietly("--set parameters.a=0 --set steady.stable=false");
  CHECK(c.last("heat_bottom") == near(1, 1e-5));

  const std::string sweep =
      "elsa sweep c.toml --no-pictures --from-last --vary parameters.Ra=9500,1e4";
  c.scratch.ok(sweep);
  const Table rows = read_csv(c.scratch / "c-sweep/sweep.csv");
  CHECK(rows.at(1).number("heat_bottom") == near(4.988306, 2e-3));
  CHECK(rows.at(1).number("step") < rows[0].number("step") - 2);
  check_says(c.scratch.ok(sweep), "Ra = 1e4: done before");
}

TEST_CASE("the alpha effect of Roberts's flow") {
  example("alpha-effect").run_quietly("--check --set 'mesh.cells=[12, 12]'");
}
