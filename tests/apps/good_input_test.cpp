// Input that is sound, though near something that is not.
#include <fmt/format.h>

#include <cmath>

#include "apps/case/case.hpp"
#include "fem/mesh/delaunay.hpp"
#include "fem/mesh/periodic.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

TEST_CASE("a probe on a curved wall has the wall's value, and one beyond it is refused") {
  const HardCase c("probe-on-circle");
  CHECK(c.run().status == 0);
  CHECK(c.probe("ux") == near(-1, 0.01));
  CHECK(column(c.table("line-gap"), "ux").size() == c.table("line-gap").size());
  check_says(c.run("--set 'output.probes=[[0, 1.03]]'").err, "outside the mesh");
}

TEST_CASE("a slip wall may be as straight as six digits, and a corner is named as one") {
  const HardCase c("slip-six-digits");
  CHECK(c.run(R"x(--set 'initial.u=["cos(0.5)", "sin(0.5)"]')x").status == 0);
  CHECK(c.probe("ux") == near(std::cos(0.5), 1e-4));
  CHECK(c.probe("uy") == near(std::sin(0.5), 1e-4));
  check_says(
      HardCase("slip-two-straight-walls").run().err,
      R"(the corner between the slip walls "floor" and "ramp" turns by 16.7 degrees at (1, 0))");
}

TEST_CASE("periodic sides may differ by rounding, and a larger miss is measured") {
  const HardCase c("periodic-near-miss");
  CHECK(c.run().status == 0);
  check_says(c.run(R"x(--set 'mesh.map=["x", "y + 4.5e-4*x*y*(1 - y)"]')x").err,
             "misses it by 0.0001");
}

TEST_CASE("our own mesher makes the sides of a periodic outline match") {
  CHECK(HardCase("periodic-outline-with-hole").run().status == 0);
  std::mt19937 random(2);
  for (int draw = 0; draw < 40; ++draw) {
    const Vector2 centre(uniform(random, 0.12, 0.88), uniform(random, 0.12, 0.88));
    Outline outline{
        {{{{0, 0}}, {{uniform(random, 0.1, 0.9), 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}}, {}}};
    for (int k = 0; k < 12; ++k)
      outline.loops[1].push_back({centre + 0.1 * Vector2(std::cos(k * 0.52), std::sin(k * 0.52))});
    const double growth = uniform(random, 0, 0.5);
    const MeshQuality quality{
        [&](const Vector2& x) { return 0.04 + growth * (x - centre).norm(); }};
    const Mesh mesh = periodic_delaunay_mesh(outline, quality, {0, 1});
    CHECK(refusal([&] { match_periodic_sides(mesh, {0, 1}); }) == "");
    CHECK(smallest_angle(mesh) >= 25);
    CHECK(area(mesh) == near(area(delaunay_mesh(outline, quality)), 1e-12));
  }
}

TEST_CASE("a size need hold only on the domain") {
  const HardCase c("size-in-hole");
  CHECK(c.run().status == 0);
  CHECK(c.run("--set 'mesh.size=0.2 + sqrt(hypot(x, y) - 1)'").status == 0);
  check_says(c.run("--set 'mesh.size=2 - hypot(x, y)'").err, "must be positive");
  check_says(c.run("--set mesh.size=0.002").err, "choose a larger size");
}

TEST_CASE("a root is taken at the edge of its domain") {
  const HardCase c("power-law");
  CHECK(c.run("--set 'output.probes=[[0, 0.305]]'").status == 0);
  CHECK(c.probe("ux") == near(std::pow(0.5, 1.0 / 7), 1e-12));
  const auto value = [&](const std::string& formula, double x) {
    const Case read = read_case(c.file(), {.settings = {"initial.u=['" + formula + "', 0]"}});
    return read.initial({x, 0.1}, 0)[plus][0];
  };
  CHECK(value("((y - 0.1)/0.41)^(1/7)", 0) == 0);
  CHECK(value("sqrt(0.3 - x)", 0.1 + 0.2) == 0);
  check_says(refusal([&] { value("sqrt(0.3 - x)", 0.3 + 1e-12); }), "not finite");
  check_says(refusal([&] { value("(1 - cos(x - 1))/(x - 1)^2", 1); }), "not finite");
}

TEST_CASE("three entries are three, and --set takes spaces and numbers") {
  const HardCase c("three-entries-refused");
  for (const char* flags : {"", "--set 'initial.u=[1,0,0.5]'", "--set 'mesh.cells = [4, 4]'",
                            "--set format=1", "--set 'time.scheme = pim'"}) {
    check_says(c.run(flags).out, "2.5D");
  }
  check_says(c.run("--set 'physics.b0=[0, 0, 1]'").err, "normal to the plane exerts no force");
}

TEST_CASE("BDF2-AB2 takes equal steps late in time") {
  const HardCase c("bdf2-late-start");
  check_says(c.run("--set 'time.end=1e6 + 0.05'").out, "\n500 steps");
  check_says(c.run("--resume --set 'time.end=1e6 + 0.1'").out, "\n1000 steps");
}

TEST_CASE("one triangle is too coarse") {
  check_says(HardCase("one-triangle").run().err, "too coarse");
}

TEST_CASE("a long formula in Greek is cut between letters") {
  for (const std::string start : {"", "∂"}) {
    std::string formula = start;
    for (int k = 0; k < 99; ++k) formula += "α";
    const std::string message = HardCase("power-law").run("--set physics.nu=" + formula).err;
    check_says(message, "α...\"");
  }
}
