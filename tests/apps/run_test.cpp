// `elsa run`, as a user runs it.
#include <fmt/format.h>

#include "apps/base/csv.hpp"

#include "tests/apps/commands.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("a run writes its files, and a user's text stays text") {
  const Scratch scratch;
  scratch.ok(
      "mkdir 'é `touch x`' && cp \"$ELSA/tests/data/plate-41-binary.msh\" 'é `touch x`/a "
      "plate.msh'");
  write_file(scratch / "é `touch x`/my case.toml", R"toml(title = "<script>`touch x`</script> & é"
[mesh]
file = "a plate.msh"
[physics]
nu = 1
nu_m = 1
[boundary.inlet]
u = ["y*(1 - y)", 0]
[boundary.unlabelled]
type = "outflow"
[time]
end = 0.3
step = 0.15
[output]
every = 0.1
probes = [[0, 0.25]]
lines = [{name = "the cut", from = [0, 0.5], to = [2, 0.5], points = 5}]
integrals = {zeta = "1", "aire à" = "2*t"}
)toml");
  scratch.ok("elsa run 'é `touch x`/my case.toml'");
  const Path out = scratch / "my case-out";
  const Table history = read_csv(out / "history.csv");
  REQUIRE(history.size() == 3);
  CHECK(history[2].number("zeta") == near(1.75, 1e-12));
  CHECK(history[2].number("aire à") == near(0.6 * 1.75, 1e-12));
  CHECK(history[2].text("balance_residual").empty());
  const Table probes = read_csv(out / "probes.csv");
  CHECK(probes[0].text("p").empty());
  CHECK(probes[2].number("ux") == near(0.1875, 1e-10));
  const Table line = read_csv(out / "line-the cut.csv");
  REQUIRE(line.size() == 20);
  CHECK(line[5].number("time") == near(0.1, 1e-14));
  CHECK(line[7].text("ux").empty());  // in the hole
  CHECK(exists(out / "elsa-pictures/frame-0003.js"));
  CHECK(!contains(read_file(out / "index.html"), "<script>`"));
  CHECK(!exists(out / "x"));
  CHECK(!exists(scratch / "x"));

  scratch.ok(elsa_run + "'my case-out/case-as-run.toml' --out again");
  CHECK(read_file(scratch / "again/history.csv") == read_file(out / "history.csv"));
}

TEST_CASE("earlier results are never overwritten unasked, and other files never") {
  const Scratch scratch;
  scratch.ok(stored + "--out o && echo mine > o/notes.txt && echo mine > o/line-data.csv");
  const std::string history = read_file(scratch / "o/history.csv");
  const std::vector<std::pair<std::string, std::string>> refused{
      {"", "--overwrite"},
      {"--resume --set physics.nu=0.2", "physics.nu is not what it was"},
      {"--resume --set parameters.a=1", "initial is not what it was"},
      {R"(--resume --set 'mesh.map=["x^2", "y"]')", "the mesh is not what it was"},
      {"--resume --set time.end=0.1", "after time.end"},
      {"--overwrite --set 'initial.u=[\"1/x\", 0]'", "not finite at x = 0"},
      {"--overwrite --set 'forcing.u=[\"sqrt(0.3 - t)\", 0]'", "not finite at t = 0.4"},
      {"--overwrite --set 'output.integrals.work=log(-1 - x)'", "not finite"},
      {"--overwrite --set output.integrals.energy=ux", "column of this name"},
      {"--overwrite --set output.integrals.w=vorticty", "Did you mean \"vorticity\""},
      {"--overwrite --set 'boundary.left.u=[\"t\", 0]'", "net outward flux"}};
  for (const auto& [flags, message] : refused) {
    const Outcome outcome = scratch.run(fmt::format("{}--out o {}", stored, flags));
    CHECK(outcome.status == 2);
    check_says(outcome.err, message);
    CHECK(read_file(scratch / "o/history.csv") == history);
  }
  scratch.ok(stored + "--out o --overwrite --set output.every=0.4");
  CHECK(!exists(scratch / "o/fields-0002.vtu"));
  CHECK(scratch.ok("cat o/notes.txt o/line-data.csv") == "mine\nmine\n");
  CHECK(scratch.run("rm o/checkpoint.elsa && " + stored + "--out o --resume").status == 2);
}

TEST_CASE("a steady run stops early, and one that is not steady fails") {
  const Scratch scratch;
  check_says(scratch.ok("elsa example hartmann > h.toml && " + elsa_run + "h.toml --check"),
             "steady: ");

  const Outcome early = scratch.run(elsa_run + "h.toml --set time.end=0.1 --overwrite");
  CHECK(early.status == 1);
  check_says(early.err, "not steady");
  check_says(read_file(scratch / "h-out/index.html"), "not steady");
}

TEST_CASE("probes, lines and integrals show the same quantities, new columns after the old") {
  const Scratch scratch;
  write_file(scratch / "c.toml", R"toml(
mesh = {rectangle = [0, 0, 1, 1], cells = [3, 3]}
physics = {nu = 1, nu_m = 1}
exact = {u = ["y^2", 0], b = [0, "3*x"], p = "x - 0.5"}
forcing = {manufactured = true}
time = {end = 0.1, step = 0.1, tolerance = 1e-12}
[output]
probes = [[0.7, 0.2]]
lines = [{name = "cut", from = [0, 0], to = [0.7, 0.2], points = 2}]
integrals = {a = "vorticity*current + uz", work = "p*x"}
)toml");
  scratch.ok(elsa_run + "c.toml");
  const Table history = read_csv(scratch / "c-out/history.csv");
  CHECK(history[1].number("a") == near(-3, 1e-9));
  CHECK(history[0].text("work").empty());
  CHECK(history[1].number("work") == near(1.0 / 12, 1e-7));
  const Record probe = read_csv(scratch / "c-out/probes.csv").back();
  const Record line = read_csv(scratch / "c-out/line-cut.csv").back();
  CHECK(probe.header().starts_with("time,x,y,ux,uy,bx,by,p,vorticity,current"));
  CHECK(line.header().starts_with(
      "time,x,y,ux,uy,bx,by,p,distance,exact_ux,exact_uy,exact_bx,exact_by,vorticity,current"));
  for (const Record& row : {probe, line}) {
    CHECK(row.number("vorticity") == near(-0.4, 1e-7));
    CHECK(row.number("current") == near(3, 1e-7));
    CHECK(row.number("p") == near(0.2, 1e-7));
  }
  CHECK(line.number("exact_by") == near(2.1, 1e-14));
  CHECK(!exists(scratch / "c-out/elsa-pictures"));
}

TEST_CASE("a curl is the same on both periodic sides, and as good there as anywhere") {
  const Scratch scratch;
  write_file(scratch / "c.toml", R"x(
mesh = {rectangle = [0, 0, "2*pi", "2*pi"], cells = [8, 8], periodic = ["x", "y"]}
physics = {nu = 1, nu_m = 1}
initial.b = ["sin(2*y + 1)", "sin(2*x + 2)"]
time = {end = 0.01, step = 0.01}
output.probes = [["pi", "pi"], ["pi", 0], ["pi", "2*pi"], [0, "pi"], ["2*pi", "2*pi"]]
)x");
  scratch.ok("elsa run c.toml --no-pictures");
  const Table rows = read_csv(scratch / "c-out/probes.csv");
  for (int k = 1; k < 5; ++k)
    CHECK(rows.at(k).number("current") == near(rows[0].number("current"), 1e-9));
  CHECK(rows[0].number("current") == near(2 * std::cos(2.0) - 2 * std::cos(1.0), 0.1));
}
