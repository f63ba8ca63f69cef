// A case's adaptive steps.
#include <fmt/format.h>
#include <cmath>
#include <numbers>

#include "tests/apps/hard_case.hpp"
#include "tests/support.hpp"

using namespace elsa;
using std::numbers::pi;

TEST_CASE("the first steps are controlled too") {
  const HardCase c("adaptive-first-steps");
  for (const char* flags :
       {"", "--set time.damped_start=2", "--set physics.nu_m=1e4", "--set time.step=100"}) {
    c.run_quietly(flags);
    CHECK(c.probe("ux") == near(std::exp(-pi * pi / 2), 1e-3));
  }
}

TEST_CASE("adaptive steps pass over no switch and no pulse") {
  const HardCase c("adaptive-skips-forcing");
  const std::vector<std::pair<std::string, double>> impulses{
      {"t > 9 ? 1 : 0", 1},
      {"t >= 5", 5},
      {"(t > 7.3 && t < 7.3001)*1e4", 1},
      {"exp(-((t - 2*pi)/0.01)^2)", 0.01 * std::sqrt(pi)},
      {"1 + 1e3*exp(-((t - 8.5)/1e-4)^2)", 10 + 0.1 * std::sqrt(pi)},
      {"sin(pi*t) > 0", 5},
      {"max(0, t - 8)^2", 8.0 / 3}};
  for (const auto& [force, impulse] : impulses) {
    const std::string formula = force;
    INFO(formula);
    c.run_quietly(
        fmt::format(R"(--set 'mesh.periodic=["x", "y"]' --set 'forcing.u=["{}", 0]')", formula));
    CHECK(c.probe("ux") == near(impulse, 2e-3));
    CHECK(c.last("step") < 2000);
  }
  CHECK(c.run().status == 0);
  CHECK(c.probe("ux") == near(1, 0.005));
}

TEST_CASE("what the iteration leaves on a uniform stream is not blamed on the mesh") {
  const HardCase c("adaptive-skips-forcing");
  for (const std::string cells : {"[8, 8]", "[24, 24]"}) {
    c.run_quietly(fmt::format(
        R"(--set 'mesh.cells={}' --set 'mesh.periodic=["x", "y"]' --set 'forcing.u=["sin(pi*t) > 0", 0]')",
        cells));
    CHECK(c.probe("ux") == near(5, 1e-4));
  }
}

TEST_CASE("a wall that starts to move late is met in time") {
  const HardCase c("adaptive-skips-forcing");
  const auto speed = [&](const std::string& start, const std::string& end) {
    const Outcome outcome = c.run(fmt::format(
        R"(--set 'forcing.u=[0, 0]' --set physics.nu=1 --set physics.nu_m=1 --set 'boundary.top.u=["t > {}", 0]' --set time.end={})",
        start, end));
    CHECK(!contains(outcome.err, "shortest"));
    return c.probe("ux");
  };
  CHECK(speed("9", "9.5") == near(speed("-1", "0.5"), 0.01));
  CHECK(c.probe("ux") == near(0.3146, 0.01));  // ½ − (2/π) exp(−π²/8)
}

TEST_CASE("a run that is pinned at its shortest step says so at once") {
  HardCase("adaptive-first-steps")
      .check_warns("--set time.adaptive.min_step=0.1", "at t = 0.4 the step is at its shortest");
}

TEST_CASE("the wave with adaptive steps leaves its shortest step") {
  const Outcome outcome = Scratch().run("elsa-wave --n 6 --lte-tolerance 1e-6 --csv");
  CHECK(outcome.err.empty());
  CHECK(parse_csv(outcome.out).at(0).number("steps") < 400);
}

TEST_CASE("adaptive steps that a slow iteration keeps short get a warning") {
  const HardCase c("pim-frozen");
  const std::string adaptive = "--set 'time.adaptive={}' --set time.max_iterations=20 ";
  c.check_warns(adaptive + "--set time.scheme=pim", "the iteration has failed in 20 steps");
  c.run_quietly(adaptive);
}
