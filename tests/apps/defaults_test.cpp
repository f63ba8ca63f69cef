// Each way in which the defaults could be wrong, on the cases of tests/data/defaults and their kin.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "apps/base/text.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

HardCase default_case(const std::string& name) { return HardCase(name, "tests/data/defaults/"); }

}  // namespace

TEST_CASE("every case of tests/data/defaults meets its exact value, or is refused with the cause") {
  const std::map<std::string, std::string> causes{{"corner-heat-square-refused", "is infinite"},
                                                  {"inner-curve-refused", "\"plate\" lie inside"},
                                                  {"misspelt-part-refused", "\"inlte\""},
                                                  {"seam-refused", "a seam near (1, "}};
  for (const Path& file : std::filesystem::directory_iterator("tests/data/defaults")) {
    if (file.extension() != ".toml") continue;
    const std::string name = file.stem();
    const Outcome outcome = default_case(name).run("--check");
    INFO(name, "\n", outcome.out, outcome.err);
    CHECK(outcome.status == (causes.contains(name) ? 2 : 0));
    check_says(outcome.out + outcome.err, causes.contains(name) ? causes.at(name) : "\nok ");
  }
}

TEST_CASE("the fastest mode is found at any frequency, and as often as it occurs") {
  const HardCase onset = example("onset");
  onset.run_quietly("--set 'mesh.cells=[12, 8]' --set modes.count=3");
  const Table modes = onset.table("modes");
  CHECK(modes.at(0).number("frequency") == near(7.9606, 2e-3));
  CHECK(modes.at(1).number("frequency") == near(modes[0].number("frequency"), 1e-7));
  CHECK(modes.at(2).number("frequency") == 0);

  const HardCase layer = default_case("modes-miss-benard");
  check_says(layer.scratch.ok(
                 "elsa sweep c.toml --no-pictures --vary parameters.Ra=500,12000 --zero growth"),
             "779.");
  layer.check_refuses("--unset boundary.top.type --set 'boundary.top.u=[1, 0]'", "add [steady]");
}

TEST_CASE("the modes of a shear in a fast stream are all found, at their high frequencies") {
  const HardCase c = default_case("modes-repeated-periodic");
  c.run(
      R"x(--set 'mesh={rectangle=[0, 0, "8*pi", "2*pi"], cells=[24, 12]}' --set physics.nu=0.05 )x"
      R"x(--set modes.count=3 --set 'initial.u=["20 + sin(y)", 0]')x");
  // By a Fourier series for Orr and Sommerfeld's equation, with k = 1/2, 3/4 and 1/4.
  const std::vector<double> rates = column(c.table("modes"), "growth");
  CHECK(rates.at(0) == near(0.22896, 0.01));
  CHECK(rates.at(1) == near(0.19820, 0.01));
  CHECK(rates.at(2) == near(0.13898, 0.01));
}

TEST_CASE("no false mode grows at an inlet, of u or of b, on the mesher's triangles") {
  const HardCase c = default_case("pressure-inlet-modes");
  const std::string channel =
      R"(--unset mesh --set 'mesh={size=0.17, outline=[{from=[0, 0]}, {from=[4, 0], part="right"}, {from=[4, 1]}, {from=[0, 1], part="left"}]}' )"
      "--set physics.nu=0.002 --set modes.count=1 --check ";
  c.run_quietly(channel);
  c.run_quietly(
      channel +
      R"x(--set physics.nu_m=nu --unset boundary.left --set 'boundary.left.u=["4*y*(1 - y)", 0]')x");
}

TEST_CASE("no false mode grows where Alfvén waves run in through an outflow") {
  const HardCase c = default_case("gravity-outflow-channel");
  for (const char* physics : {"nu=1e-3, nu_m=1e-2, b0=[2, 0]", "nu=1e-3, nu_m=1e-2, b0=[1.2, 0]",
                              "nu=1e-2, nu_m=0.1, b0=[5, 0]"})
    c.run_quietly(
        fmt::format("--check --set 'mesh.cells=[16, 8]' --set 'physics={{{}}}'", physics));
}

TEST_CASE("no streak of b grows in a shear at a high Rm, on stretched cells") {
  const HardCase c = default_case("modes-state-couette");
  write_file(c.file(), R"(
mesh = {rectangle = [0, -1, "2*pi", 1], cells = [10, 12], periodic = ["x"]}
physics = {nu = 1e-4, nu_m = 1e-4}
boundary = {top = {u = [1, 0]}, bottom = {u = [-1, 0]}}
modes = {count = 1}
)");
  c.run_quietly();
  CHECK(c.last("growth") == near(-1e-4 * std::pow(std::numbers::pi / 2, 2), 1e-3));
}

TEST_CASE("the errors of a wave of a millionth of its stream do not add up in a long run") {
  const HardCase c = default_case("small-wave");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, "2*pi", "2*pi"], cells = [24, 2], periodic = ["x", "y"]}
physics = {nu = 0.002, nu_m = 0.002}
exact = {u = [8, "1e-5*sin(x - 8*t)*exp(-nu*t)"], b = [0, "-1e-5*sin(x - 8*t)*exp(-nu*t)"]}
time = {end = 12, step = 0.5, adaptive = {}}
)x");
  c.run_quietly();
  CHECK(c.last("error_b") < 0.01 * 1e-5 * std::numbers::pi * std::numbers::sqrt2);
}

TEST_CASE("adaptive steps follow a source of heat from T = 0 as they do from any other") {
  const HardCase c = default_case("pulse");
  for (const auto& [source, heat] :
       {std::pair{"exp(-((t - 1.5)/0.1)^2)", 0.1 * std::sqrt(std::numbers::pi)},
        {"sin(pi*t)^2", 1.5}}) {
    c.run_quietly(fmt::format(
        R"(--unset forcing --set temperature.kappa=1 --set 'forcing.temperature={}' --set 'time={{end=3, adaptive={{}}}}')",
        source));
    CHECK(c.probe("temperature") == near(heat, 2e-3));
    CHECK(c.last("step") < 2000);
  }
}

TEST_CASE("a steady state that no flow stays in is refused with its mode, unless it is asked for") {
  const HardCase c = example("onset");
  const std::string overstable =
      "--set 'mesh.cells=[8, 6]' --set parameters.Ra=1450 --unset modes --unset expect ";
  const Outcome outcome = c.run(overstable + "--set 'steady={}'");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "no stable steady state");
  check_says(outcome.err, "the frequency 7.");
  c.run_quietly(overstable + "--set steady.stable=false");
  CHECK(c.last("kinetic") < 1e-15);

  // Long steps of backward Euler stay at conduction for ever.
  const Outcome stuck =
      default_case("steady-early-rolls").run("--set time.scheme=backward-euler --set time.step=5");
  CHECK(stuck.status == 1);
  check_says(stuck.err, "growth rate 5.5");
}

TEST_CASE("steady rolls are found though they could lie anywhere along a periodic layer") {
  const HardCase c = default_case("steady-early-rolls");
  for (const char* cells : {"[12, 8]", "[16, 10]", "[20, 8]"})
    c.run_quietly(
        fmt::format("--check --unset time --unset initial --unset mesh.map --set 'steady={{}}' "
                    "--set 'mesh.cells={}'",
                    cells));
}

TEST_CASE("stretched cells have no false mode, and a ragged one does not unseat a steady state") {
  const HardCase mercury("7-mercury", "notes/lessons/solutions/");
  for (const char* cells : {"[2, 32]", "[4, 32]", "[2, 64]"})
    mercury.run_quietly(fmt::format("--check --set 'mesh.cells={}'", cells));

  default_case("steady-unstable-rolls")
      .check_warns("--set 'mesh.cells=[3, 3]' --set 'temperature.buoyancy=[0, 1e7]'",
                   "may or may not be stable");
}

TEST_CASE("gravity and the zero of T change nothing but the pressure, also at outflows") {
  const HardCase c = default_case("gravity-outflow-channel");
  const std::string tee =
      R"(--unset mesh --unset expect --set 'output={probes=[[0.5, 2]], walls=["wall"]}' --set 'mesh={size=0.3, outline=[{from=[0, 0]}, )"
      R"({from=[2, 0], part="right"}, {from=[2, 1]}, {from=[1, 1]}, {from=[1, 2], part="up"}, {from=[0, 2]}, {from=[0, 1], part="left"}]}' )"
      R"(--set boundary.up.type=outflow )";
  c.run(tee + "--unset forcing");
  const double share = c.probe("uy");
  c.run(tee);
  CHECK(c.probe("uy") == near(share, 1e-7));

  const auto heated = [&](double zero) {
    c.run(
        fmt::format("{0}--set 'temperature={{kappa=0.1, buoyancy=[0, 0.5]}}' --set "
                    "'boundary.left.temperature={1} + y' "
                    "--set initial.temperature={1}",
                    tee, zero));
    return c.probe("uy");
  };
  CHECK(heated(300) == near(heated(0), 1e-6));
  c.check_refuses(tee + "--unset boundary.left --set 'temperature={kappa=1, buoyancy=[0, 1]}'",
                  "different heights");

  // A force along a channel between two open ends is what drives it.
  c.run_quietly(
      R"(--unset boundary.left --set boundary.left.type=outflow --set 'forcing.u=[0.8, -9.81]' --check)");
  const HardCase tank = default_case("stratified-tank");
  tank.run_quietly("--check --unset initial --unset time --set 'steady={}'");
  CHECK(
      tank.run("--check --set 'initial.temperature=20 + 5*tanh((y - H/2)/0.05)/tanh(3)'").status ==
      0);
}

TEST_CASE("constant steps count a short pulse in any of the data once, with any scheme") {
  const HardCase c = default_case("pulse");
  for (const char* scheme : {"dln", "bdf2", "backward-euler"}) {
    c.run_quietly(fmt::format("--check --set time.scheme={}", scheme));
    CHECK(c.last("step") == 10);
  }
  c.run_quietly(R"x(--check --set 'forcing.u=["1000*(t > 0.42 && t < 0.421)", 0]')x");

  for (const char* steps : {"", "--set 'time.adaptive={}' "}) {  // beside data that change far more
    for (const char* force :
         {R"x("(t > 0.71 && t < 0.74)*30 + (t > 0.21 && t < 0.210001)*1e5", 0)x",
          R"x("(t > 0.71 && t < 0.74)/0.03", "1e5*t")x",
          R"x("(50*exp(-((t - 0.73)/0.01)^2) + 5e3*exp(-((t - 0.21)/1e-4)^2))/sqrt(pi)", 0)x"})
      c.run_quietly(fmt::format("--check {}--set 'forcing.u=[{}]'", steps, force));
  }

  // A kick of the wall leaves u = 2 ν π exp(−ν π² (t − t₀)) sin πy, when the faster modes have
  // gone.
  c.run(
      R"x(--unset forcing --set 'mesh.cells=[2, 16]' --set 'mesh.periodic=["x"]' )x"
      R"x(--set physics.nu=1 --set time.step=0.02 --set 'boundary.top.u=["1000*(t > 0.445 && t < 0.446)", 0]')x");
  constexpr double pi = std::numbers::pi;
  CHECK(c.probe("ux") == near(2 * pi * std::exp(-pi * pi * (1 - 0.4455)), 0.03));
}

TEST_CASE("the pressure is of its row's time in the first row, after a jump, and at output times") {
  const HardCase c = default_case("late-force");
  const std::string force = "cos(w*t + 1) + (t > 0.5125)";
  const std::string flags = fmt::format(
      R"x(--set 'forcing.u=["{}", 0]' --set output.every=0.06 --set 'output.lines=[{{name="a", from=[1, 0], to=[1, 1], points=2}}]' )x",
      force);
  c.run_quietly(flags);
  for (const char* name : {"probes", "line-a"}) {
    for (const Record& row : c.table(name)) {
      const double t = row.number("time");
      if (t > 0)
        CHECK(std::abs(2 * row.number("p") - std::cos(2 * std::numbers::pi * t + 1) -
                       (t > 0.5125)) < 0.01);
    }
  }
}

TEST_CASE(
    "the pressure follows an inflow through its kink and from its start, and a changing weight") {
  const HardCase c = default_case("late-force");
  const auto check = [&](const std::string& data, const std::string& exact, const char* steps) {
    write_file(c.file(), fmt::format(R"x(
mesh = {{rectangle = [0, 0, 2, 1], cells = [4, 4]}}
physics = {{nu = 0.1, nu_m = 0.1}}
boundary = {{{}, top = {{type = "slip"}}, bottom = {{type = "slip"}}, right = {{type = "outflow"}}}}
time = {{end = 1.9, step = 0.02{}}}
output = {{probes = [[0, 0.5]]}}
expect = [{{table = "probes", column = "abs(p - {})", take = "max", at_most = 0.015}}]
)x",
                                     data, steps, exact));
    c.run_quietly("--check");
  };
  for (const char* steps : {"", ", adaptive = {}"}) {
    check(R"x(left = {u = ["min(t, 1.005)", 0]})x", "2*(t < 1.005)", steps);
    check(R"x(left = {u = ["sin(pi*t/2)^2", 0]})x", "pi*sin(pi*t)", steps);
  }
  write_file(c.file(), replace_all(read_file(c.file()), "sin(pi*t/2)^2", "0"));
  c.run_quietly(
      R"x(--check --set 'forcing.u=["cos(3*t)", 0]' --set time.step=0.5 )x"
      R"x(--set 'expect=[{table="probes", column="abs(p + 2*cos(3*t))", take="max", at_most=0.01}]')x");
}

TEST_CASE("a zero of T that is far away does not unsettle the first steps") {
  const HardCase c = default_case("late-force");
  write_file(c.file(), R"x(
parameters = {T0 = 0}
mesh = {rectangle = [0, 0, 1, 1], cells = [8, 8]}
physics = {nu = 1e-3, nu_m = 1e-3}
temperature = {kappa = 1e-3, buoyancy = [0, 1]}
initial = {temperature = "T0 + y + 0.01*cos(pi*x)*sin(pi*y)"}
boundary = {top = {temperature = "T0 + 1"}, bottom = {temperature = "T0"}}
time = {end = 2, step = 1, adaptive = {}}
)x");
  c.run();
  const double kinetic = c.last("kinetic");
  CHECK(c.run("--set parameters.T0=1e4").status == 0);
  CHECK(c.last("kinetic") == near(kinetic, 0.005));
}

TEST_CASE("a curl at a point is of third order") {
  const HardCase c = default_case("pulse");
  const auto error = [&](int cells) {
    c.run(fmt::format(
        R"x(--unset forcing --set 'mesh.cells=[{0}, {0}]' --set 'initial.psi=cos(2*pi*x)*cos(2*pi*y)/(8*pi^2)' --set time.end=0.1)x",
        cells));
    return std::abs(c.table("history").at(0).number("max_current") - 1);
  };
  CHECK(error(16) < 0.005);
  CHECK(error(32) < error(16) / 8);
}

TEST_CASE("a slip of the hand is told from another name") {
  for (const char* slip : {"inlte", "Inlet", "inle", "inlett", "onlet", "in1et"})
    CHECK(differ_by_a_slip("inlet", slip));
  for (const char* other : {"inlet", "outlet", "inlet2", "tinle"})
    CHECK(!differ_by_a_slip("inlet", other));
  CHECK(!differ_by_a_slip("wall1", "wall2"));
  CHECK(!differ_by_a_slip("wall12", "wall21"));
  CHECK(default_case("misspelt-part-refused").run("--set 'boundary.inlte={}'").status == 0);
}

TEST_CASE("a start from another run is refused if that failed, or beside other fields") {
  const HardCase c = default_case("ringing");
  CHECK(c.run("--set time.end=0.1 --set time.steady=1e-6 --out first").status == 1);
  c.check_refuses("--unset initial --set initial.from=first", "did not finish");
  CHECK(c.run("--resume --set time.end=0.1 --out first").status == 0);
  c.check_refuses("--set initial.from=first", "initial.add = true");
  CHECK(c.run("--set initial.from=first --set initial.add=true --set time.end=0.1").status == 0);
}

TEST_CASE("a spectrum has the energy of a thin layer, along it and across") {
  const HardCase c = default_case("pulse");
  for (const char* periodic : {R"("x")", R"("x", "y")"}) {
    c.run(fmt::format(
        R"x(--unset forcing --set 'mesh={{rectangle=[0, -1, 1, 1], cells=[2, 80], map=["x", "sinh(10*y)/sinh(10)"]}}' --set 'mesh.periodic=[{}]' )x"
        R"x(--set 'initial.u=[0, 0, "exp(-(y/3e-4)^2)"]' --set output.spectrum=true --set time.end=0.1)x",
        periodic));
    const Table shells = c.table("spectrum");
    // ½ ∫u² = a √(π/8), and the wave of the number k has (π a²/2) exp(−k²a²/2), with its mirror
    // image.
    const double expected = !contains(periodic, "y") ? 3e-4 * std::sqrt(std::numbers::pi / 8)
                                                     : std::numbers::pi * 9e-8 / 2;
    CHECK(shells.at(!contains(periodic, "y") ? 0 : 5).number("kinetic") == near(expected, 0.01));
  }
}

TEST_CASE("a page shows the case's own Re, and no plot of rounding") {
  const HardCase c = default_case("stratified-tank");
  c.scratch.ok("elsa run c.toml --set time.end=3 --set parameters.Re=7 --set 'physics.nu=7e-6/Re'");
  const std::string page = read_file(c.scratch / "c-out/index.html");
  check_says(page, "Re = 7<");
  for (const char* part : {"Ha =", "Ra =", "history-kinetic", "history-max_vorticity"})
    CHECK(!contains(page, part));
  CHECK(!contains(read_file(c.scratch / "c-out/elsa-pictures/frame-0003.js"), "streamlines"));
}

TEST_CASE(
    "adaptive steps follow a faint pulse of heat whatever the zero of T, and b0 must be periodic") {
  const HardCase c("tiny", "tests/data/work/");
  c.check_refuses(R"x(--set 'physics.b0=["5*x", "-5*y"]')x",
                  "which the periodic sides make one point");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 0.25, 1], cells = [2, 24], periodic = ["x"]}
physics = {nu = 0.1, nu_m = 0.1}
temperature.kappa = 0.1
initial.temperature = 300
boundary = {bottom.temperature = "300 + (t > 0.22 && t < 0.26 ? 0.03 : 0)", top.temperature = 300}
time = {end = 1, step = 0.05, adaptive = {}}
output.walls = ["bottom"]
)x");
  c.run();
  double heat = 0;  // by the sine series
  for (int n = 1; n < 20; ++n)
    heat -= 0.0015 * (std::exp(-0.98696 * n * n * 0.74) - std::exp(-0.98696 * n * n * 0.78));
  CHECK(c.last("heat_bottom") == near(heat, 0.01));
}
