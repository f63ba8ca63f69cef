// Each way in which a wall can go wrong unasked, on the cases of tests/data/walls and their kin.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "apps/store/stored_run.hpp"
#include "tests/apps/commands.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

HardCase wall_case(const std::string& name) { return HardCase(name, "tests/data/walls/"); }

const Mesh& mesh_of(const StoredRun& run) { return run.as_run().problem.mesh; }

/// The first eigenvalues of the Laplacian in the L of three unit squares.
constexpr double l_with_conductors = 9.63972;
constexpr double l_with_insulators = 1.47562;

}  // namespace

TEST_CASE("every case of tests/data/walls meets its exact value, or is refused as it should be") {
  for (const Path& file : std::filesystem::directory_iterator("tests/data/walls")) {
    const std::string name = file.stem();
    const Outcome outcome = wall_case(name).run("--check");
    INFO(name, "\n", outcome.out, outcome.err);
    CHECK(outcome.status == (name.ends_with("refused") ? 2 : 0));
    check_says(outcome.out + outcome.err, name.ends_with("refused") ? "b0" : "\nok ");
  }
}

TEST_CASE("the L decays at its known rates on few triangles, and has no false mode") {
  for (const char* name : {"corner-conducting", "corner-slip", "corner-insulating"}) {
    const HardCase c = wall_case(name);
    c.run_quietly();
    const bool insulates = contains(name, "insulating");
    CHECK(-c.last("growth") ==
          (insulates ? near(l_with_insulators, 3e-3) : near(l_with_conductors, 1e-3)));
    CHECK(mesh_of(StoredRun(c.scratch / "c-out")).cell_count() < 3000);
  }
  // The 44th rate with ψ = 0 on the wall is about 224. False modes begin at about 150.
  const HardCase c = wall_case("corner-conducting");
  c.run("--set modes.count=44 --set physics.nu=1e4");
  CHECK(-c.table("modes").back().number("growth") == near(224.4, 0.01));
  c.check_refuses("--set method.elements=scott-vogelius", "Choose taylor-hood");
}

TEST_CASE("a mesh from a file is refined where a conductor meets an insulator") {
  // Half a disc. With the first half of its diameter conducting, ψ = J½(k r) sin(θ/2) and k = π.
  const HardCase c = wall_case("corner-209");
  constexpr int edges = 32;
  std::string nodes = "1 0 0 0\n";
  std::string elements = fmt::format("1 1 2 1 1 1 2\n2 1 2 2 2 {} 1\n", edges + 2);
  for (int k = 0; k <= edges; ++k) {
    const double angle = std::numbers::pi * k / edges;
    nodes += fmt::format("{} {} {} 0\n", k + 2, std::cos(angle), std::sin(angle));
    if (k < edges)
      elements += fmt::format("{0} 1 2 1 1 {2} {3}\n{1} 2 2 9 9 1 {2} {3}\n", 2 * k + 3, 2 * k + 4,
                              k + 2, k + 3);
  }
  write_file(
      c.scratch / "fan.msh",
      fmt::format("$MeshFormat\n2.2 0 "
                  "8\n$EndMeshFormat\n$Nodes\n{}\n{}$EndNodes\n$Elements\n{}\n{}$EndElements\n",
                  edges + 2, nodes, 2 * edges + 2, elements));
  c.run(
      "--unset mesh --set mesh.file=fan.msh --unset boundary --set boundary.1.magnetic=conducting");
  CHECK(-c.last("growth") == near(std::numbers::pi * std::numbers::pi, 5e-3));
}

TEST_CASE("a wall that says nothing insulates if there is a field, and only then") {
  const HardCase c = example("cavity");
  const std::string small = "--set 'mesh.cells=[6, 6]' --set time.end=0.5 --set time.step=0.1 ";
  const std::string field = small + "--set 'physics.b0=[0, 0.1]' ";
  check_says(c.run(small).out, "the partitioned iteration");
  CHECK(c.run(small + "--set time.scheme=pim --out plain").status == 0);
  c.check_refuses(field + "--set time.scheme=pim",
                  "add the line b = [0, 0] to [boundary.PART] for \"bottom\"");
  CHECK(c.run(field + paper_box + "--set time.scheme=pim").status == 0);
  CHECK(!contains(read_file(c.scratch / "c-out/index.html"), "pseudo-vacuum"));
  check_says(c.run(field + "--out magnetic").out, "insulating walls need");
  check_says(read_file(c.scratch / "magnetic/index.html"), "pseudo-vacuum");

  // The field may come from another run, and the choice lasts when this one is resumed.
  check_says(c.run(small + "--set initial.from=plain").out, "the partitioned iteration");
  check_says(c.run(small + "--set initial.from=magnetic").out, "insulating walls need");
  check_says(c.run(small + "--set initial.from=magnetic --resume --set time.end=0.6").out,
             "insulating walls need");
}

TEST_CASE("trapped flux stays between slip walls, in a steady solve, and before an outflow") {
  const HardCase c = wall_case("trapped-flux-ring");
  const double energy = std::numbers::pi * std::numbers::ln2;
  for (const std::string flags :
       {"--unset time --set 'steady={}'",
        "--set physics.nu_m=1e8 --set time.end=10 --set mesh.curved=false"}) {
    INFO(flags);
    CHECK(c.run(flags).status == 0);
    CHECK(c.last("magnetic") == near(energy, 0.01));
  }
  CHECK(c.run("--unset boundary --set boundary.wall.type=slip --set 'physics={nu=1, nu_m=1}' --set "
              "mesh.size=0.5 "
              "--set 'time={scheme=\"pim\", end=3, step=0.1, damped_start=5}'")
            .status == 0);
  CHECK(c.last("magnetic") == near(c.table("history")[20].number("magnetic"), 1e-7));

  const HardCase rod("rod-before-outflow");
  rod.run();
  const Table history = rod.table("history");
  CHECK(history.back().number("magnetic") == near(history[2].number("magnetic"), 1e-6));
  CHECK(history.back().number("magnetic") > 0.3 * history[0].number("magnetic"));

  // Also if the outflow is so near that the field still varies there.
  for (const char* how : {"", "--unset time --set 'steady={}'"}) {
    rod.run(std::string("--set 'mesh.holes=[{centre=[2.3, 0], radius=0.15}]' --set "
                        "'output.probes=[[2.3, 0.5], [2.3, 0.15]]' ") +
            R"x(--set 'initial.psi="max(0, 1 - (hypot(x - 2.3, y) - 0.15)^2/0.1)^2/1000"' )x" +
            how);
    const Table rows = rod.table("probes");
    CHECK(rows.back().number("psi") - rows[rows.size() - 2].number("psi") == near(1e-3, 0.02));
  }
}

TEST_CASE(
    "the field along z in a hole decays with the fluid's, through an insulating or a thin wall") {
  // b₃ = J₀(k r) Y₀(2k) − Y₀(k r) J₀(2k) in the fluid. At r = 1 its slope is −k² β/2, and the
  // hole's β is b₃ + c k² β/2.
  const HardCase c("annulus");
  for (const double conductance : {0.0, 0.5}) {
    const auto miss = [&](double k) {
      const auto mix = [&](double n) {
        return std::cyl_bessel_j(n, k) * std::cyl_neumann(0, 2 * k) -
               std::cyl_neumann(n, k) * std::cyl_bessel_j(0, 2 * k);
      };
      return mix(1) * (1 - conductance * k * k / 2) - k * mix(0) / 2;
    };
    double k = 0.5;
    while (miss(k) * miss(0.5) > 0) k += 1e-5;
    const std::string wall = fmt::format(
        R"(--set 'boundary.inner={{magnetic="conducting", conductance={}}}' --set physics.nu=100 )",
        conductance);
    const std::string march =
        wall + "--set 'initial.b=[0, 0, 1]' --set 'time={end=4, step=0.1, scheme=\"dln\"}' ";
    c.run(march + "--set time.end=2");
    CHECK(c.run(march + "--resume").status == 0);
    const Table rows = c.table("history");
    CHECK(std::log(rows[30].number("magnetic") / rows[40].number("magnetic")) / 2 ==
          near(k * k, 0.01));
  }
}

TEST_CASE("a perfect conductor whose flux would have to change is refused") {
  const HardCase cavity = wall_case("default-wall-cavity");
  const std::string lid = "--set boundary.top.magnetic=conducting ";
  cavity.check_refuses(lid + "--set boundary.left.magnetic=conducting", "short circuit");
  cavity.check_refuses(
      lid + "--set boundary.left.magnetic=conducting --set 'boundary.top.u=[0, 0, 1]'",
      "short circuit");
  cavity.check_refuses(lid + R"x(--set 'boundary.top.u=["x*(1 - x)", 0]')x", "slides across b0");

  const HardCase couette = wall_case("moving-conductor-couette");
  check_says(couette.run("--unset time --set 'steady={}'").err, "would change for ever");
  couette.check_refuses(R"x(--set 'physics.b0=[0, "1 + t"]')x",
                        "flux of b0 through the perfect conductor");
  couette.check_refuses(R"x(--unset time --set 'steady={}' --set 'physics.b0=["t", 0]')x",
                        "must not use t");

  // Along the conductors it may change, even at once, and b then keeps the whole field as it was.
  for (const char* scheme : {"midpoint", "dln", "backward-euler"}) {
    couette.run(fmt::format(
        R"x(--set 'physics.b0=["t > 0.105 ? 2 : 1", 0]' --set time.end=0.2 --set time.scheme={})x",
        scheme));
    CHECK(couette.probe("bx") == near(-1, 1e-3));
  }
}

TEST_CASE("a field that is switched on is counted once, also in a step that is damped") {
  const HardCase c = wall_case("oscillating-field-slab");
  for (const char* moment : {"0.0052", "0.0058"}) {
    // After 0.024 diffusion times b is −Σ (−1)ᵏ 4/(nπ) exp(−0.024 n²π²) in the middle, with n = 2k
    // + 1.
    c.run(fmt::format(
        R"(--set 'physics={{nu=0.01, b0=["t > {0}", 0]}}' --set 'time={{end="{0} + 0.024", step=0.001}}')",
        moment));
    CHECK(c.probe("bx") == near(-0.9551, 0.01));
  }
}

TEST_CASE("at an inlet the conductor stays at rest") {
  // A uniform oblique stream along the field drives no current, and so is exact with E = 0.
  const HardCase c = wall_case("moving-conductor-couette");
  c.run_quietly(
      "--set 'physics.b0=[2, 4]' --set 'initial.u=[0.5, 1]' --set time.end=0.1 "
      "--set 'boundary.top.u=[0.5, 1]' --set 'boundary.bottom.u=[0.5, 1]'");
  CHECK(c.last("magnetic_induced") < 1e-20);
}

TEST_CASE("a rotating field is a vessel that turns the other way in a steady one") {
  const HardCase c = example("stirring");
  const std::string wall =
      R"(--set physics.nu_m=5 --set 'boundary.wall={magnetic="conducting", conductance=0.3}' )";
  c.run(wall + "--set mesh.size=0.3 --set time.step=0.0025");
  const double torque = c.last("torque_wall");
  c.run_quietly(
      wall +
      R"(--set mesh.size=0.15 --unset time --set 'steady={}' --set 'physics.b0=["B", 0]' --set 'boundary.wall.u=["omega*y", "-omega*x"]')");
  CHECK(c.last("torque_wall") == near(torque, 3e-3));
}

TEST_CASE(
    "the torque is that of circular Couette flow, and gravity changes no flow on curved "
    "triangles") {
  const HardCase c = wall_case("gravity-curved-couette");
  c.run_quietly(R"(--set 'output.walls=["inner", "outer"]')");
  const double torque =
      16 * std::numbers::pi / 3 * 1e-5 * 0.01 * 0.01;  // 4π ν Ω R₁²R₂²/(R₂² − R₁²)
  CHECK(c.last("torque_inner") == near(-torque, 2e-3));
  CHECK(c.last("torque_outer") == near(torque, 2e-3));
  CHECK(c.last("force_y_inner") == near(9.81 * std::numbers::pi * 1e-4, 1e-3));  // Archimedes

  const std::string bowl =
      "--unset exact --unset expect --unset steady --set 'time={end=1, step=0.5}' --set "
      "boundary.outer.type=slip ";
  c.run(bowl);
  CHECK(c.last("kinetic") < 1e-25);
  c.run(bowl +
        "--unset forcing --set 'temperature={kappa=1, buoyancy=[0, 0.03]}' --set "
        "initial.temperature=300");
  CHECK(c.last("kinetic") < 1e-25);
}

TEST_CASE("a duct has the current and the potential of Hartmann flow") {
  // Between thin slip walls the force 1 is borne by j₁ B = −1, and E₁ = νₘ j₁ + u₃ B.
  const HardCase c = wall_case("thin-wall-plane-channel");
  c.run_quietly(R"(--set 'output.probes=[[0.5, 0.1], [1.5, 0.1]]')");
  const Table rows = c.table("probes");
  CHECK(rows.back().number("jx") == near(-0.2, 1e-4));
  CHECK(std::abs(rows.back().number("jy")) < 1e-8);
  CHECK(rows[rows.size() - 2].number("potential") - rows.back().number("potential") ==
        near(0.24 * 5 - 0.2, 1e-4));
  c.scratch.ok(
      "elsa picture c-out --field potential --width 300 --out a.png && "
      "elsa picture c-out --field potential --width 300 --lines none --out b.png && ! cmp -s a.png "
      "b.png");
}

TEST_CASE("initial data are refused if much of them would be lost, but not for a sudden start") {
  const HardCase c = wall_case("projection-deletes-b-box");
  const std::string quick = "--set 'mesh.cells=[4, 4]' --set time.end=0.001 ";
  c.check_refuses(quick + "--set 'initial.u=[1, 0]'", "energy of this u");
  c.check_refuses(quick + R"(--set 'initial.b=["x - 0.5", "y - 0.5"]')", "energy of this b");
  CHECK(c.run(quick + R"(--set 'initial.u=[1, 0]' --set 'mesh.periodic=["x"]')").status == 0);
  CHECK(c.run(quick + "--set 'initial.u=[0, 0, 1]'").status == 0);
}

TEST_CASE("at Pm = 1 the steps converge at a sharp corner, and reach the steady flow") {
  const HardCase c = example("step");
  const std::string coarse =
      "--set parameters.Pm=1 --set parameters.Re=5 --set parameters.Ha=4 --set mesh.size=0.35 ";
  c.run(coarse);
  const double steady = c.probe("ux");
  CHECK(
      c.run(coarse + "--unset steady --set 'time={end=12, step=0.5, max_iterations=10}'").status ==
      0);
  CHECK(c.probe("ux") == near(steady, 0.01));
}

TEST_CASE("a smooth flow at a sharp corner is not taken for one that rings") {
  const HardCase c = wall_case("corner-insulating");
  const std::string flags =
      R"(--unset modes --set 'physics={nu=0.1, nu_m=0.1, b0=[0, "sin(3*t)^2"]}' --set mesh.size=0.3 --set 'time={end=1, step=0.05}' )";
  c.run(flags + "--set time.damped_start=2");
  const double undamped = c.last("magnetic_induced");
  c.run(flags);
  CHECK(c.last("magnetic_induced") == near(undamped, 0.01));
}

TEST_CASE("a conductor at rest stays so beside a uniform inflow") {
  const HardCase c = wall_case("belt-beside-inlet");
  CHECK(c.run("--check --set parameters.U=0 --set parameters.edge=1").status == 0);
}

TEST_CASE("an insulating inlet is stable at a high Rm, or refused") {
  const HardCase c = wall_case("projection-deletes-b-box");
  const std::string stream =
      R"(--unset time --unset initial --set 'initial.u=[1, 0]' --set 'modes={count=1, near=[10, 0]}' )"
      R"(--set 'mesh={cells=[10, 10], periodic=["y"]}' --set 'boundary={left.u=[1, 0], right.type="outflow"}' )";
  for (const char* physics : {"nu=1e-4, nu_m=1e-4, b0=[0, 0.19]", "nu=1e-3, nu_m=1e-3, b0=[0, 0.6]",
                              "nu=7e-3, nu_m=7e-3, b0=[0, 3]"}) {
    c.run(fmt::format("{}--set 'physics={{{}}}'", stream, physics));
    CHECK(c.last("growth") < 0);
  }
  c.check_refuses(stream + "--set 'physics={nu=1e-4, nu_m=1e-4, b0=[0, 0.5]}'",
                  "a false field would grow");
}
