// No verdict depends on the units, the step, a balanced force or the other field.
#include "tests/apps/commands.hpp"
#include "tests/apps/hard_case.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("gravity, which the pressure balances, does not make a slow flow steady") {
  const HardCase c("gravity-false-steady");
  for (const char* g : {"9.81", "0"}) {
    check_says(c.run_quietly(std::string("--set parameters.g=") + g).out, "steady: ");
    CHECK(c.probe("ux") == near(5e-6, 1e-3));
  }
  // A rate that is small in these units only.
  c.run_quietly("--set time.steady=1e-2");
  CHECK(c.probe("ux") == near(5e-6, 2e-3));
  check_says(c.run("--set time.steady=1e-2 --set time.end=1000").err, "diffusion is slower still");
  check_says(c.run_quietly("--set 'boundary.top.u=[0, 0]'").out, "steady: ");
}

TEST_CASE("a run is not steady while data are yet to come") {
  const HardCase c("steady-before-forcing");
  c.run_quietly();
  CHECK(c.probe("ux") == near(1, 1e-5));
  c.run_quietly(R"(--set 'forcing.u=["t > 40 ? 4 : 2", 0]')");
  CHECK(c.probe("ux") == near(2, 1e-5));
}

TEST_CASE("one long step is not a steady state") {
  const HardCase c("steady-long-step");
  c.check_warns("--set time.damped_start=0", "u rings");
  CHECK(c.run("--set time.damped_start=0").status == 1);
  c.run_quietly();
  CHECK(c.probe("ux") == near(1, 1e-6));
}

TEST_CASE("the projection's note measures a weak b against itself") {
  const HardCase c("weak-b-erased");
  c.check_refuses(paper_channel, "100% of the energy of this b");
  check_says(c.run(R"(--set 'initial.b=[1e-6, 0]')").err, "changed the initial b");
  CHECK(!contains(c.run(R"(--set 'initial.b=["(1 - y^2)*1e-6", 0]')").err, "projection"));
}

TEST_CASE("a strong third component does not hide that b crosses the walls") {
  const HardCase c("helicity-guide-field");
  c.run_quietly();
  CHECK(c.table("history").back().text("magnetic_helicity").empty());
  CHECK(c.table("history").back().text("psi_squared").empty());
}
