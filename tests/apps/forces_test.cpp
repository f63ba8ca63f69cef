// Drag, applied fields, given pressures, and the forces on walls.
#include <fmt/format.h>

#include <cmath>

#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

const std::string channel = "--set 'physics.b0=[0, 0]' --set 'mesh.cells=[6, 32]' ";

}  // namespace

TEST_CASE("a drag flattens a channel flow") {
  const HardCase c("wall-channel");
  const std::string flow = channel + "--set 'forcing.u=[1, 0]' --set physics.drag=36 ";
  check_says(c.run_quietly(flow).out, "with the drag");
  CHECK(c.probe("ux") == near((1 - 1 / std::cosh(3)) / 36, 1e-4));
  c.check_warns(flow + "--set time.scheme=bdf2", "BDF2-AB2 lags the drag");
  c.check_refuses(flow + "--set physics.drag=y", "must not be negative");
  c.check_refuses(flow + "--set physics.drag=t", "not with t");
}

TEST_CASE("an applied field with a current, a divergence, a jump or a pole is refused") {
  const HardCase c("wall-channel");
  const auto b0 = [](const std::string& entries) { return "--set 'physics.b0=[" + entries + "]'"; };
  c.check_refuses(b0(R"("y", 0)"), "the current -1");
  c.check_refuses(b0(R"("2*x", 1)"), "the divergence 2");
  c.check_refuses(b0(R"(0, "x > 0.9 ? 1 : 0")"), "a jump or a pole");
  c.check_refuses(b0(R"x("-y/((x - 0.51)^2 + y^2)", "(x - 0.51)/((x - 0.51)^2 + y^2)")x"),
                  "a jump or a pole");
  c.check_refuses(b0(R"("y*t", 0)"), "the current");
}

TEST_CASE("a given pressure drives Poiseuille flow, whose walls bear it") {
  const HardCase c("wall-channel");
  c.run_quietly(
      channel +
      R"(--set 'mesh.periodic=[]' --set 'forcing.u=[0, 0]' --set 'output.walls=["top", 1]' )"
      R"(--set 'boundary={left={type="outflow", p=17}, right={type="outflow", p=1}}' )"
      R"(--set 'output.derived={sum="force_x_top + force_x_1", half="sum/2", odd="1/t"}')");
  CHECK(c.probe("ux") == near(1, 1e-6));
  CHECK(c.probe("p") == near(9, 1e-6));
  CHECK(c.last("force_x_top") == near(8, 1e-6));
  CHECK(c.last("force_y_top") == near(18, 1e-6));
  CHECK(c.last("half") == near(8, 1e-6));
  CHECK(!c.table("history")[0].maybe("half"));
  CHECK(!c.table("history")[0].maybe("odd"));

  c.check_refuses(R"(--set 'output.walls=["left"]')", "periodic or an outflow");
  c.check_refuses(R"(--set 'output.walls=["tpo"]')", "top");
  c.check_refuses(R"(--set 'output.derived={a="2*kinetik"}')", "kinetic");
  c.check_refuses(R"(--set 'output.derived={energy="1"}')", "has a column of this name");
}

TEST_CASE("the force on a wall is that of the fluid's own stress, at corners and in motion") {
  // u = ((1 + t) y², x²/4), b = (y, 3x), B₀ = (0, 2) and p = x − 1, all of which the elements hold.
  const HardCase c("known-fields", "tests/data/");
  c.run_quietly(R"(--set 'output.walls=["top", "right"]')");
  const double t = 1;
  const auto magnetic = [](double x, double y) { return 6 * x + (y * y + 9 * x * x) / 2; };
  const auto simpson = [](const auto& f, double length) {
    return length / 6 * (f(0) + 4 * f(length / 2) + f(length));
  };
  CHECK(c.last("force_x_top") == near(-(4 * (1 + t) + 1), 1e-7));
  CHECK(c.last("force_y_top") ==
        near(simpson([&](double x) { return x - 1 - magnetic(x, 1); }, 2), 1e-7));
  CHECK(c.last("force_x_right") ==
        near(simpson([&](double y) { return 1 - magnetic(2, y); }, 1), 1e-7));
  CHECK(c.last("force_y_right") == near(-(1 + t + 1), 1e-7));
  CHECK(c.probe("p_fluid") == near(0.3 - magnetic(1.3, 0.85), 1e-7));
}

TEST_CASE("a slip wall bears the pressure and the normal stress, straight or not") {
  // The stagnation flow u = (x, −y) slips along y = 0, and pulls on it with 2ν ∂u₂/∂y = −2.
  const HardCase c("known-fields", "tests/data/");
  for (const char* more : {"", R"(, magnetic="conducting")"}) {
    c.run_quietly(fmt::format(
        R"(--set 'exact={{u=["x", "-y"], b=[0, 0], p="y"}}' --set 'physics.b0=[0, 0]' --set 'output.walls=["bottom"]' )"
        R"(--set 'boundary.bottom={{type="slip"{}}}')",
        more));
    CHECK(std::abs(c.last("force_x_bottom")) < 1e-8);
    CHECK(c.last("force_y_bottom") == near(2 * (0.5 - 2), 1e-7));
  }
}

TEST_CASE("a manufactured solution holds in a field that varies, and with a drag") {
  const HardCase c("known-fields", "tests/data/");
  for (const char* solver : {"partitioned", "newton"}) {
    c.run_quietly(fmt::format(R"(--set 'physics.b0=["y + 2*x", "x - 2*y"]' --set physics.drag=x )"
                              "--set method.nonlinear={}",
                              solver));
    CHECK(c.last("error_u") + c.last("error_b") < 1e-8);
    // ½∫|B|² for B = (2x + 2y, 4x − 2y) on [0, 2] × [0, 1]
    CHECK(c.last("magnetic") == near((20 * 8.0 / 3 + 8 * 2.0 / 3 - 8) / 2, 1e-8));
  }
}
