// The ways to give initial data, definitions, and spectra.
#include <cmath>
#include <numbers>
#include <numeric>

#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

void check_shells_add_up(const HardCase& c) {
  for (const auto& [shell, whole] : {std::pair{"kinetic", "kinetic"},
                                     {"magnetic", "magnetic_induced"},
                                     {"elsasser_plus", "elsasser_plus"},
                                     {"elsasser_minus", "elsasser_minus"}}) {
    const std::vector<double> shells = column(last_rows(c.scratch / "c-out/spectrum.csv"), shell);
    CHECK(std::accumulate(shells.begin(), shells.end(), 0.0) == near(c.last(whole), 1e-3));
  }
}

}  // namespace

TEST_CASE(
    "random data have their energies, correlation and spectrum, and are the same on two meshes") {
  const HardCase c("noise", "tests/data/");
  c.run_quietly();
  const Record start = c.table("history").at(0);
  const double area = 2 * std::pow(std::numbers::pi, 2);
  CHECK(start.number("kinetic") == near(0.3 * area, 1e-10));
  CHECK(start.number("magnetic") == near(1.2 * area, 1e-10));
  CHECK(start.number("cross_helicity") == near(-0.6 * std::sqrt(0.3 * 1.2) * area, 1e-10));
  const Table shells = c.table("spectrum");
  CHECK(shells.at(3).number("magnetic") / shells.at(1).number("magnetic") ==
        near(9 * std::exp(-4), 1e-2));
  check_shells_add_up(c);

  const Table coarse = c.table("probes");
  c.run_quietly(R"x(--set 'mesh.cells=[40, 28]' --set 'mesh.map=["x", "y + 0.05*sin(2*y)"]')x");
  CHECK(c.table("history").at(0).number("div_b") < start.number("div_b") / 2.5);
  for (const char* name : {"ux", "uy", "bx", "by", "psi"})
    CHECK(std::abs(c.table("probes").at(1).number(name) - coarse.at(1).number(name)) < 5e-3);
  check_shells_add_up(c);
  c.run(
      "--set initial.random.seed=8 --set method.elements=scott-vogelius --set 'mesh.cells=[12, 6]' "
      "--solver direct");
  CHECK(std::abs(c.table("probes").at(1).number("ux") - coarse.at(1).number("ux")) > 0.05);
  CHECK(c.table("history").at(0).number("div_b") < 1e-10);

  c.check_warns("--set initial.random.spectrum=1/k", "It is cut off there");
  check_shells_add_up(c);
  c.check_refuses(R"(--set 'mesh.periodic=["x"]')", "without walls or holes");
  c.check_refuses("--set initial.random.spectrum=2-k", "negative at k = 3");
  c.check_refuses("--set 'initial.random.spectrum=k > 50'", "zero for all the waves");
  c.check_refuses("--set initial.random.correlation=2", "between -1 and 1");
}

TEST_CASE("a spectrum has each wave in its shell, also in a channel, and resumes") {
  const HardCase c("noise", "tests/data/");
  const std::string waves =
      "--unset initial --set 'initial.stream=sin(3*x)*sin(2*y)^2' --set "
      "'initial.psi=cos(x)*sin(2*y)^2' ";
  const std::string channel = waves + R"(--set 'mesh.periodic=["x"]' )";
  c.run(channel);
  CHECK(c.table("spectrum").at(3).number("kinetic") ==
        near(c.table("history").at(0).number("kinetic"), 2e-3));
  check_shells_add_up(c);
  const std::size_t rows = c.table("spectrum").size();
  CHECK(c.run(channel + "--resume --set time.end=0.05").status == 0);
  CHECK(c.table("spectrum").size() == 2 * rows);
  c.check_refuses(waves + "--set 'mesh.periodic=[]'", "a spectrum needs a rectangle");

  write_file(c.scratch / "c-out/spectrum.csv", "my,own\n");
  check_says(c.run(channel).err, "is not Elsa's");
  CHECK(c.run(channel + "--set output.spectrum=false").status == 0);
  CHECK(read_file(c.scratch / "c-out/spectrum.csv") == "my,own\n");
}

TEST_CASE("psi and stream give curls, and definitions stand for their formulas") {
  const HardCase c = example("disc");
  const std::string flags =
      "--unset initial --unset expect --set 'time={end=1e-4, step=1e-4}' --set "
      "'output.probes=[[0.3, 0.4]]' "
      R"x(--set 'definitions={bump="(1 - r^2)^2*size", r="hypot(x, y)", size=-2}' )x";
  c.run(
      flags +
      R"(--set initial.psi=bump --set 'initial.stream=-bump/4' --set 'output.integrals.odd="psi - bump"')");
  const Record start = c.table("probes").at(0);
  CHECK(start.number("bx") == near(8 * 0.75 * 0.4, 2e-3));
  CHECK(start.number("uy") == near(2 * 0.75 * 0.3, 2e-3));
  CHECK(start.number("psi") == near(-2 * 0.75 * 0.75, 1e-3));
  CHECK(std::abs(c.table("history").at(0).number("odd")) < 1e-3);

  c.run(
      flags +
      R"x(--set 'parameters={sech=3, psi=5, temperature=7}' --set 'output.integrals.own="sech*psi*temperature/pi"')x");
  CHECK(c.last("own") == near(105, 1e-4));
  c.check_refuses(flags + "--set definitions.size=bump", "in a circle");
  c.check_refuses(flags + "--set definitions.size=bmup", "definitions.size");
  c.check_refuses(flags + "--set time.end=r", "r uses x");
  c.check_refuses(flags + "--set definitions.a=1", "has a meaning already");
  c.check_refuses(flags + "--set 'initial.psi=log(x)'", "not finite");
  std::string doubling = "--set definitions.d0=x ";
  for (int k = 1; k < 40; ++k)
    doubling += fmt::format("--set definitions.d{}=d{}+d{} ", k, k - 1, k - 1);
  c.check_refuses(doubling, "written out");
}

TEST_CASE("a run starts from another, on another mesh of the same domain") {
  const HardCase c("heat-exact", "tests/data/");
  c.scratch.ok(
      "mkdir cases && mv c.toml cases && elsa run cases/c.toml --no-pictures --out first && cp "
      "cases/c.toml .");
  c.scratch.ok(
      "elsa run cases/c.toml --no-pictures --set 'mesh.cells=[5, 7]' --set "
      "method.elements=scott-vogelius "
      "--set 'time={start=1, end=1.25}' --set initial.from=../first");
  CHECK(c.last("error_temperature") + c.last("error_u") + c.last("error_b") < 1e-6);
  c.scratch.ok(
      "mv first gone && elsa picture c-out --field temperature --width 200 --out t.png && mv c-out "
      "first");
  c.run("--set initial.from=first --set initial.add=true --set initial.temperature=1");
  CHECK(c.table("probes").at(0).number("temperature") ==
        near(301 + 2.25 * 1.3 * 0.85 + 0.85 * 0.85, 5e-3));

  for (const char* box : {"0, 0, 2.01, 1", "0, 0, 1.5, 1"})
    c.check_refuses(fmt::format("--set initial.from=first --set 'mesh.rectangle=[{}]'", box),
                    "another domain");
  c.check_refuses("--set initial.from=cases", "not the folder of a run");

  const HardCase disc = example("disc");
  const std::string brief = "--unset expect --set 'time={end=0.005}' ";
  disc.run(brief + "--set mesh.curved=false --set mesh.size=0.3 --out polygon");
  const std::string from = brief + "--unset initial --set initial.from=polygon ";
  CHECK(disc.run(from).status == 0);
  CHECK(disc.last("magnetic") ==
        near(read_csv(disc.scratch / "polygon/history.csv").back().number("magnetic"), 0.15));
  disc.check_refuses(from + "--set 'mesh.holes=[{centre=[0, 0], radius=0.2}]'", "another domain");
}
