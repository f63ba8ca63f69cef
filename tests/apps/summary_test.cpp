// output.summary, and sweeps over two keys.
#include <fmt/format.h>

#include <numbers>

#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

/// u = A sin(y) exp(−ν t) cos(B t), a standing Alfvén wave.
HardCase& standing_wave(HardCase& c) {
  write_file(c.file(), R"x(
parameters = {A = 1, B = 2}
mesh = {rectangle = [0, 0, 1, "2*pi"], periodic = ["x", "y"]}
physics = {nu = 0.1, nu_m = 0.1, b0 = [0, "B"]}
initial.u = ["A*sin(y)", 0]
time.end = 10
[output]
probes = [[0.5, "pi/2"]]
lines = [{name = "half", from = [0, 0], to = [0, "pi"]}]
[output.summary]
peak = {column = "max_current", take = "max"}
when = {column = "max_current", take = "time-of-max"}
omega = {table = "probes", column = "ux", take = "frequency"}
rate = {column = "kinetic + magnetic_induced", take = "growth"}
early = {column = "kinetic + magnetic_induced", take = "mean", during = [0.25, 3.3]}
level = {table = "line-half", column = "ux", take = "mean"}
)x");
  return c;
}

}  // namespace

TEST_CASE("the numbers of a summary are those of a standing wave, within their bars") {
  HardCase c("tiny", "tests/data/work/");
  check_says(standing_wave(c).run_quietly().out, "\nomega ");
  const double pi = std::numbers::pi;
  const double when = std::atan(20.0) / 2;
  const std::map<std::string, double> exact{
      {"peak", std::exp(-0.1 * when) * std::sin(2 * when)},
      {"when", when},
      {"omega", 2},
      {"rate", -0.2},
      {"early", pi / 2 * (std::exp(-0.05) - std::exp(-0.66)) / (0.2 * 3.05)},
      {"level", 2 / pi * std::exp(-1) * std::cos(20)}};
  const Record summary = c.table("summary").at(0);
  std::size_t bars = 0;
  for (const Record& row : c.table("accuracy")) {
    if (row.text("table") != "summary") continue;
    const std::string& name = row.text("column");
    INFO(name);
    CHECK(row.number("value") == near(summary.number(name), 1e-12));
    CHECK(row.number("value") == near(exact.at(name), 0.01));
    CHECK(std::abs(row.number("value") - exact.at(name)) < 2 * row.number("error"));
    ++bars;
  }
  CHECK(bars == exact.size());
  c.check_refuses("--set output.summary.peak.column=max_curent", "Did you mean \"max_current\"");
  c.check_refuses("--set output.summary.kinetic.column=energy", "a column of this name");
  check_says(c.run("--set time.end=1 --set time.step=0.1 --set 'mesh.cells=[2, 8]'").err,
             "the summary has no \"omega\"");
  CHECK(!c.table("summary").at(0).maybe("early"));
}

TEST_CASE("an overtone does not double a frequency, and a window's ends need no rows") {
  const HardCase c("tiny", "tests/data/work/");
  for (const char* wave :
       {"sin(25*t) + 0.7*sin(50*t)", "cos(50*t) + 0.3*cos(25*t)", "3 + exp(2*t)*sin(25*t)"}) {
    c.run(fmt::format(
        R"(--set time.step=0.004 --set 'output.summary.w={{column="{}", take="frequency"}}')",
        wave));
    CHECK(c.table("summary").at(0).number("w") == near(25, 2e-3));
  }
  c.run(
      R"x(--set time.step=0.004 --set 'output.summary.w={column="exp(-t)*cos(16*t)", take="frequency"}')x");
  CHECK(c.table("summary").at(0).number("w") == near(16, 2e-3));  // two peaks, and three troughs
  c.run(R"x(--set 'output.summary.s={column="t", take="spread", during=[0.25, 0.57]}')x");
  CHECK(c.table("summary").at(0).number("s") == near(0.32, 1e-12));
}

TEST_CASE("a run that goes on and then fails sets the summary of its first part aside") {
  const HardCase c("tiny", "tests/data/work/");
  const std::string flags =
      R"x(--set 'output.summary.s={column="t", take="max"}' --set 'forcing.u=["t > 2 ? 1e3*ux^2 : 1", 0]' )x";
  CHECK(c.run(flags).status == 0);
  const std::string first = read_file(c.scratch / "c-out/summary.csv");
  CHECK(c.run(flags + "--resume --set time.end=3").status == 1);
  CHECK(!exists(c.scratch / "c-out/summary.csv"));
  CHECK(read_file(c.scratch / "c-out/elsa-earlier-summary.csv") == first);
}

TEST_CASE("a sweep of two keys runs every pair, and maps the summary") {
  HardCase c("tiny", "tests/data/work/");
  standing_wave(c).scratch.ok(
      "elsa sweep c.toml --set time.step=0.05 --set 'mesh.cells=[2, 12]' --vary parameters.A=1,3 "
      "--vary parameters.B=2,3,4");
  const Table rows = read_csv(c.scratch / "c-sweep/sweep.csv");
  REQUIRE(rows.size() == 6);
  for (const Record& row : rows)
    CHECK(row.number("omega") == near(row.number("parameters.B"), 0.005));
  CHECK(rows[4].number("peak") == near(3 * rows[1].number("peak"), 1e-3));
  const Table map = read_csv(c.scratch / "c-sweep/elsa-pictures/map-3.csv");
  CHECK(map.at(5).header() == "A,B,omega\n");
  CHECK(column(map, "omega") == column(rows, "omega"));
  CHECK(c.scratch.run("elsa sweep c.toml --vary parameters.A=1,3 --vary parameters.A=2").status ==
        2);
}

TEST_CASE("converge gives the orders of the gradients, the pressure and a summary") {
  const HardCase c("tiny", "tests/data/work/");
  write_file(c.file(), R"x(
mesh = {rectangle = [0, 0, 1, 1], cells = [4, 4]}
physics = {nu = 1, nu_m = 1}
exact = {u = ["sin(x)*cos(y)", "-cos(x)*sin(y)"], b = ["sin(2*y)", "cos(x)"], p = "100 + exp(x*y)"}
forcing.manufactured = true
steady = {}
output.summary.twice.column = "2*kinetic"
)x");
  for (
      const char* flags :
      {"",
       R"x(--unset exact --unset forcing --set 'forcing.u=["x*y*(1 - x)*(1 - y)*sin(x + 2*y)", 0]' --set 'mesh.periodic=["x"]')x"}) {
    c.scratch.ok(fmt::format("rm -rf c-converge; elsa converge c.toml --levels 4 {}", flags));
    const Record last = read_csv(c.scratch / "c-converge/space.csv").back();
    CHECK(last.number("rate_grad_u") == near(2, 0.1));
    CHECK(last.number("rate_p") > 1.8);
    CHECK(read_csv(c.scratch / "c-converge/columns.csv").back().number("rate") == near(4, 0.15));
  }
  c.run_quietly();
  CHECK(c.last("error_p") < 0.02);
  CHECK(c.last("error_grad_b") > 10 * c.last("error_b"));
}

TEST_CASE("compare shows which run is unfinished, and lays modes over one another") {
  const HardCase c("tiny", "tests/data/work/");
  c.scratch.ok(
      R"x(run='elsa run c.toml --no-pictures'; $run --out whole; $run --out part --set 'forcing.u=["t > 0.44 && t < 0.46 ? log(-1) : 1", 0]'
    for nu in 1 2; do $run --unset time --set modes.count=2 --set physics.nu=$nu --out m$nu; done; elsa compare m1 m2 --out modes)x");
  check_says(c.scratch.run("elsa compare whole part").err, "part is unfinished");
  check_says(read_file(c.scratch / "comparison/index.html"), ">unfinished<");
  const Table modes = read_csv(c.scratch / "modes/elsa-pictures/modes.csv");
  CHECK(modes.size() == 4);
  CHECK(modes[0].header() == "curve,growth,frequency\n");
}

TEST_CASE("a resumed run is not judged by an old summary, and spares a user's file of that name") {
  const HardCase c("tiny", "tests/data/work/");
  const std::string summary =
      R"(--set 'output.summary={z={column="t", take="max"}, a={column="t"}}' )";
  const std::string judged =
      R"(--check --set 'expect=[{table="summary", column="z", at_most=1.5}]' )";
  CHECK(c.run(summary + judged + "--set time.end=1").status == 0);
  CHECK(c.run(summary + judged + "--set time.end=1 --resume").status == 0);
  CHECK(c.run(judged + "--set time.end=2 --resume").status == 1);
  CHECK(!exists(c.scratch / "c-out/summary.csv"));

  CHECK(c.run(summary + "--set time.end=3 --resume").status == 0);
  write_file(c.scratch / "c-out/summary.csv", "mine\n");
  check_says(c.run(summary + "--set time.end=4 --resume").err, "summary.csv is not Elsa's");
}
