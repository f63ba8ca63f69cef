// An iteration that stops is near its limit, or the run says so.
#include <cmath>
#include <numbers>

#include "tests/apps/commands.hpp"
#include "tests/apps/hard_case.hpp"
#include "tests/support.hpp"

using namespace elsa;
using std::numbers::pi;

TEST_CASE("a shear decays at its own rate however large nu_m is, or PIM by name says so") {
  for (const auto& [name, decay] :
       {std::pair{"pim-frozen", 0.01 * 0.5}, {"pim-garbage", 1e-4 * 39}}) {
    const HardCase c(name);
    check_says(c.run_quietly().out, "auto takes Newton's method, since");
    CHECK(1 - c.probe("ux") == near(1 - std::exp(-decay * pi * pi / 4), 0.02));
    for (const char* choice : {"--set time.scheme=pim", "--set method.acceleration=anderson"}) {
      const Outcome outcome = c.run(choice);
      INFO(outcome.err);
      CHECK((outcome.status == 1 || contains(outcome.err, "warning:") ||
             c.probe("ux") == near(std::exp(-decay * pi * pi / 4), 1e-3)));
    }
  }
}

TEST_CASE("mercury in a channel has its energy and its field, with no ringing from the start") {
  const HardCase c("mercury-anderson");
  check_says(c.run().err, "did not converge");
  const std::string plain = "--set method.acceleration=none --set 'output.probes=[[1, 0.5]]' ";
  c.run_quietly(plain);
  CHECK(c.last("kinetic") == near(0.0170, 0.003));
  CHECK(c.last("error_b") < 0.002 * std::sqrt(2 * c.last("magnetic_induced")));

  const std::string mismatched = plain + R"(--set 'initial.u=["(1 - y^2)/10", 0]' )";
  check_says(c.run_quietly(mismatched).out, "would ring are damped, first step 1");
  CHECK(c.last("error_b") < 0.002 * std::sqrt(2 * c.last("magnetic_induced")));
  c.check_warns(mismatched + "--set time.damped_start=0", "b rings");
}

TEST_CASE("BDF2-AB2 warns when the diffusivities are too far apart for it") {
  const HardCase c("bdf2-unequal-diffusivities");
  c.check_warns(paper_channel, "BDF2-AB2 lags");
  for (const char* flags : {"--set time.scheme=midpoint", "--set physics.nu_m=0.012"}) {
    c.run_quietly(paper_channel + flags);
    CHECK(c.probe("ux") == near(0.781, 0.001));
  }
}

TEST_CASE("a weak b is iterated to its own size, beside a u that stands still") {
  const HardCase c("adaptive-first-steps");
  const auto decay = [&](const std::string& size, const std::string& flags) {
    c.run_quietly(
        "--set physics.nu=0.6 --set 'initial.u=[\"1 - y^2\", 0]' --set 'forcing.u=[1.2, 0]' "
        "--set 'initial.b=[\"" +
        size + "*cos(pi*y/2)\", 0]' " + paper_channel + flags);
    return c.probe("bx") / std::stod(size);
  };
  for (const char* flags : {"", "--set time.scheme=pim"}) {
    CHECK(decay("1e-6", flags) == near(std::exp(-pi * pi / 2), 0.005));
  }
}

TEST_CASE("auto lets Newton's method take over from sweeps that convection slows") {
  const HardCase c("converge-loses-levels");
  const std::string flags =
      paper_box +
      "--set 'mesh.cells=[8, 8]' --set time.step=4 --set time.end=8 --set physics.nu=0.0015 "
      "--set physics.nu_m=0.0015 --set time.scheme=backward-euler --set 'physics.b0=[0, 0.1]' ";
  check_says(c.run(flags + "--set method.nonlinear=partitioned").err, "did not converge");
  const Outcome outcome = c.run(flags);
  CHECK(outcome.status == 0);
  check_says(outcome.out, "where the sweeps crawl");
}

TEST_CASE("the paper's programs keep rule (6), and say when it cannot be trusted") {
  const Scratch scratch;
  const std::string wave =
      "elsa-wave --mesh structured --n 6 --max-iterations 2000 --csv --nu-m 1 ";
  const Outcome slow = scratch.run(wave + "--nu 1e-4");
  CHECK(slow.status == 0);
  check_says(slow.err, "warning: at t = 0.166667 the paper's rule (6)");
  CHECK(scratch.run(wave + "--nu 1").err.empty());
  const auto error = [&](const std::string& flags) {
    return parse_csv(scratch.ok(wave + flags))[0].number("error_plus");
  };
  CHECK(error("--nu 1e-4 --nonlinear auto") ==
        near(error("--nu 1e-4 --scheme monolithic --tolerance 1e-12"), 1e-5));
}

#if defined(__linux__) && !defined(ELSA_SANITIZE)
TEST_CASE("where Newton's method would not fit, auto stays partitioned and warns") {
  const HardCase c("pim-garbage");
  const Outcome outcome = c.scratch.run(
      "ulimit -d 1000000; elsa run c.toml --no-pictures --threads 1 --set 'mesh.cells=[48, 48]' "
      "--set physics.nu=0.1 --set time.end=0.001");
  check_says(outcome.err, "warning: Newton's method would not fit in memory");
}
#endif
