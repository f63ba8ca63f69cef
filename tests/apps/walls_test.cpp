// Conducting, insulating and curved walls, on flows whose values are known.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

std::string both_walls(const std::string& keys, const char* first = "top",
                       const char* second = "bottom") {
  return fmt::format("--set 'boundary={{{1}={{{0}}}, {2}={{{0}}}}}' ", keys, first, second);
}

const std::string conducting = R"(magnetic="conducting")";
const std::string insulating = R"(magnetic="insulating")";

/// Of b, from the last two rows.
double decay_rate(const HardCase& c, const std::string& square) {
  const Table rows = c.table("history");
  const Record& before = rows[rows.size() - 2];
  return std::log(before.number(square) / rows.back().number(square)) / 2 /
         rows.back().number("step_size");
}

}  // namespace

TEST_CASE("a channel has the physical flow with either magnetic wall, and warns with b = 0") {
  const HardCase c("wall-channel");
  for (const std::string& wall : {conducting, insulating}) {
    check_says(c.run_quietly(both_walls(wall)).out, "Newton's method, which conducting and");
    CHECK(c.last("response") == near(3.60850e-3, 1e-3));
    c.run_quietly(both_walls(wall) + "--set parameters.B=30");
    CHECK(c.last("response") == near(7.22385e-4, 1e-3));
  }
  c.check_warns(both_walls("b=[0, 0]"), "one condition too many");
  CHECK(c.last("response") > 5e-3);
}

TEST_CASE("a conducting wall brakes fluid that slips or is dragged across the field") {
  const HardCase c("wall-channel");
  const std::string narrow = "--set parameters.B=5 --set 'mesh.cells=[4, 32]' ";
  const std::string slip = R"(type="slip", )" + conducting;
  c.run_quietly(narrow + both_walls(slip) + "--set 'forcing.u=[1, 0]'");
  CHECK(c.probe("ux") == near(0.04, 1e-3));

  // The conductor moves with its wall, and takes the fluid along.
  c.run_quietly(narrow +
                "--set boundary.top.magnetic=conducting --set 'boundary.top.u=[1, 0]' --set "
                "'forcing.u=[0, 0]'");
  CHECK(c.probe("ux") == near(1 - std::sinh(2.5) / std::sinh(5), 1e-3));

  for (const double conductance : {0.1, 2.0}) {
    c.run_quietly(narrow + both_walls(fmt::format("{}, conductance={}", slip, conductance)) +
                  "--set 'forcing.u=[0, 0, 1]' --set time.end=20");
    CHECK(c.last("flow_rate") / 2 == near((1 + 1 / (2 * conductance)) / 25, 1e-3));
  }
}

TEST_CASE("a field decays freely at the rates of a disc and of an annulus") {
  const HardCase disc = example("disc");
  const std::string coarse =
      "--set mesh.size=0.25 --set time.step=0.01 --set output.every=2 --check ";
  disc.run_quietly(coarse);
  CHECK(decay_rate(disc, "magnetic_induced") == near(5.783186, 1e-3));
  disc.run_quietly(coarse + "--set boundary.wall.magnetic=insulating --set parameters.conducts=0");
  CHECK(decay_rate(disc, "magnetic_induced") == near(3.389958, 1e-3));

  // One field there carries no current, and never decays. So the current is followed.
  const HardCase ring("annulus");
  const std::string free = R"(--set time.scheme=dln --set 'output.integrals={j="current^2"}' )";
  ring.run_quietly(
      free + both_walls(conducting, "inner", "outer") +
      R"x(--set time.end=0.2 --set time.step=0.005 --set mesh.size=0.2 )x"
      R"x(--set 'initial.b=["-1e-3*y*cos(pi*hypot(x, y))/hypot(x, y)", "1e-3*x*cos(pi*hypot(x, y))/hypot(x, y)"]')x");
  CHECK(decay_rate(ring, "j") == near(9.753322, 1e-3));
  ring.run_quietly(
      free + both_walls(insulating, "inner", "outer") +
      "--set time.end=1 --set time.step=0.05 --set mesh.size=0.15 --set 'initial.b=[1e-3, 0]'");
  CHECK(decay_rate(ring, "j") == near(0.458784, 1e-3));
}

TEST_CASE("a rigid rotation lasts in a circle that it slips along") {
  const HardCase c("rigid-rotation");
  for (const char* solver : {"partitioned", "newton"}) {
    c.run_quietly(fmt::format("--set method.nonlinear={}", solver));
    CHECK(c.last("error_u") < 1e-4);
  }
  c.check_refuses("--set mesh.curved=false", "mesh.curved = true");
  c.check_refuses("--set 'physics.b0=[0, 1]'", "b0 crosses the slip wall");
}

TEST_CASE("Gold's pipe and circular Couette flow converge at third order on curved triangles") {
  const HardCase pipe = example("pipe");
  const auto pipe_error = [&](double h) {
    pipe.run(fmt::format("--set mesh.size={} --set time.step=2", h));
    return std::abs(pipe.last("flow_rate") - 0.188820856);
  };
  CHECK(pipe_error(0.2) > 8 * pipe_error(0.1));

  const HardCase ring("annulus");
  const auto couette_error = [&](double h, bool curved) {
    ring.run_quietly(
        fmt::format("--set mesh.size={} --set mesh.curved={} ", h, curved) +
        R"x(--set 'exact.u=["-y*(4/(x^2 + y^2) - 1)/3", "x*(4/(x^2 + y^2) - 1)/3"]' )x"
        R"x(--set 'boundary={inner={u=["-y/hypot(x, y)", "x/hypot(x, y)"]}, outer={u=[0, 0]}}')x");
    return ring.last("error_u");
  };
  CHECK(std::log2(couette_error(0.2, true) / couette_error(0.1, true)) > 2.9);
  CHECK(std::log2(couette_error(0.2, false) / couette_error(0.1, false)) < 2.2);
}

TEST_CASE("on coarse meshes the examples with real walls are near their references") {
  const HardCase hunt = example("hunt");
  hunt.run_quietly("--set 'mesh.cells=[20, 16]' --set parameters.c=0.1 --set time.step=2");
  CHECK(hunt.last("flow_rate") == near(4.8630659e-3, 2e-3));

  const HardCase cylinder = example("cylinder-field");
  cylinder.run_quietly(
      "--set 'mesh.size=\"min(0.08, 0.012 + 0.3*abs(hypot(x - 0.2, y - 0.2) - L/2))\"'");
  CHECK(cylinder.last("drag") == near(6.34875, 2e-3));

  const HardCase cavity = example("cavity-field");
  cavity.run_quietly("--set 'mesh.cells=[14, 14]' --set parameters.Ha=10 --set time.step=4");
  CHECK(cavity.last("kinetic") == near(0.021610, 2e-3));
}

TEST_CASE("liquid metal over a magnet does not depend on Pm, and at rest it stays at rest") {
  const HardCase c = example("dipole");
  const std::string coarse = "--set 'mesh.cells=[32, 10]' --set time.step=5 ";
  std::vector<double> drops;
  for (const char* pm : {"1e-6", "1e-7"}) {
    c.run_quietly(coarse + "--set parameters.Pm=" + pm);
    const Table rows = c.table("probes");
    CHECK(rows[rows.size() - 4].number("ux") == near(1.43871, 3e-3));
    drops.push_back(rows[rows.size() - 2].number("p_fluid") - rows.back().number("p_fluid"));
  }
  CHECK(drops[0] == near(2.00102, 3e-3));
  CHECK(drops[0] == near(drops[1], 1e-4));

  c.run_quietly(coarse + "--set parameters.U=0 --set boundary.right.type=value");
  CHECK(c.last("kinetic") + c.last("magnetic_induced") == 0);
}

TEST_CASE("at Pm = 1e-6 the field does not ring from the start, with the defaults or with DLN") {
  // A shear starts at once, and b, which should follow it, starts from zero.
  const HardCase c("wall-channel");
  const std::string start =
      both_walls(conducting) + "--set 'mesh.cells=[2, 12]' --set 'forcing.u=[0, 0]' " +
      R"x(--set 'initial.u=["cos(pi*y)", 0]' --set physics.nu_m=1e6 --set parameters.B=2e3 )x";
  // Without induction, u decays at the rate π² + Ha², and νₘ ∂b/∂y = −B u.
  const auto worst_miss = [&](const std::string& time) {
    c.run(start + "--set 'time={end=0.1, step=0.01, " + time + "}'");
    double worst = 0;
    for (const Record& row : c.table("history")) {
      const double t = row.number("time");
      const double exact = std::exp(-(9.8696 + 4) * t) * 2e-3 / std::numbers::pi;
      if (t > 0)
        worst =
            std::max(worst, std::abs(std::sqrt(2 * row.number("magnetic_induced")) / exact - 1));
    }
    return worst;
  };
  CHECK(worst_miss(R"(scheme="midpoint")") < 0.01);
  CHECK(worst_miss(R"(scheme="dln")") < 0.01);
  CHECK(worst_miss(R"(scheme="midpoint", damped_start=0)") > 1);
}

TEST_CASE("walls and corners that would give a wrong field are refused, with the cure") {
  const HardCase c("wall-channel");
  const std::string box = "--set 'mesh.periodic=[]' ";
  c.check_refuses(box + R"(--set 'boundary.left={type="outflow", magnetic="conducting"}')",
                  "outflow does not go with conducting");
  c.check_refuses(both_walls(insulating + ", conductance=1"), "only with magnetic");
  c.check_refuses(both_walls(conducting + ", conductance=-1"), "negative");
  c.check_refuses(both_walls(conducting + ", b=[0, 1]"), "b does not go with magnetic");
  c.check_refuses(both_walls("p=1"), "only at an outflow");
  c.check_refuses(both_walls(R"(magnetic="conductive")"), "conducting");
  c.check_refuses(both_walls(R"(type="slip")"), "or else magnetic");

  const HardCase room("corner");
  room.check_refuses(
      R"(--set 'mesh.outline=[{from=[-1, -1]}, {from=[1, -1]}, {from=[1, -0.2], part="side"}, )"
      R"({from=[0, 0]}, {from=[1, 0.2]}, {from=[1, 1]}, {from=[-1, 1]}]' --set boundary.side.magnetic=insulating --set 'modes={}' --unset time)",
      "over 300 degrees");
}
