// `elsa converge`, as a user runs it.
#include "tests/apps/hard_case.hpp"

using namespace elsa;

TEST_CASE("converge finds order 2 in time, and about 3 in space around a hole") {
  const Scratch scratch;
  const auto last_rate = [&](const std::string& flags, const std::string& file) {
    scratch.ok("elsa converge " + flags + " --levels 3 --out c");
    return read_csv(scratch / ("c/" + file)).back().number("rate_b");
  };
  scratch.ok("elsa example manufactured > m.toml && elsa example alfven > a.toml");
  CHECK(last_rate("m.toml --in space --set mesh.curved=false --set mesh.size=0.2 --set "
                  "time.step=0.002 --set time.end=0.02",
                  "space.csv") == near(3, 0.1));
  CHECK(last_rate("a.toml --in time --set time.step=0.05 --set 'mesh.cells=[32, 2]'", "time.csv") ==
        near(2, 0.03));
  scratch.ok(R"(sed 's/^\[exact\]/[initial]/' a.toml > b.toml)");
  CHECK(last_rate("b.toml --in time --set time.step=0.05 --set 'mesh.cells=[8, 2]'",
                  "time-2.csv") == near(2, 0.03));
  CHECK(exists(scratch / "c/time-plot.svg"));
}

TEST_CASE("converge takes its rates from the real sizes, and says when a mesh was not halved") {
  const HardCase c("converge-mesh-not-halved");
  const Outcome outcome = c.scratch.run("elsa converge c.toml --in space");
  check_says(outcome.err, "warning: the mesh of level 2 was not halved");
  const Table table = read_csv(c.scratch / "c-converge/space.csv");
  CHECK(table.at(1).text("rate_u").empty());
  CHECK(table.at(3).number("rate_u") == near(3, 0.15));
}

TEST_CASE("converge keeps the levels that it finished, after a failure and after a signal") {
  const HardCase c("converge-loses-levels");
  const Outcome failed = c.scratch.run(
      "elsa converge c.toml --in space --set time.scheme=pim --set time.max_iterations=13");
  CHECK(failed.status == 1);
  check_says(failed.out, "|     1 |        18 |");
  CHECK(read_csv(c.scratch / "c-converge/space.csv").size() == 1);

  const Outcome stopped = c.scratch.run(
      "elsa converge c.toml --in time --levels 12 --set time.step=0.01 --out s 2>log & "
      "until grep -q 'level 4' log; do sleep 0.02; done; kill $!; wait $!");
  CHECK(stopped.status == 1);
  CHECK(read_csv(c.scratch / "s/time.csv").size() >= 2);
}

TEST_CASE("the Alfvén wave of the examples has second order in time") {
  const Scratch scratch;
  scratch.ok(
      "elsa example alfven > a.toml && elsa converge a.toml --in time --levels 2 --set "
      "time.step=0.02");
  CHECK(read_csv(scratch / "a-converge/time.csv").back().number("rate_u") == near(2, 0.05));
}

TEST_CASE("converge gives no rate for errors that are only rounding") {
  const Scratch scratch;
  write_file(scratch / "p.toml", R"x(
mesh = {rectangle = [0, -1, 2, 1], cells = [2, 2], periodic = ["x"]}
physics = {nu = 1, nu_m = 1}
forcing.u = [2, 0]
exact = {u = ["1 - y^2", 0], p = 0}
[steady]
)x");
  scratch.ok("elsa converge p.toml --in space --levels 3");
  const Record last = read_csv(scratch / "p-converge/space.csv").back();
  CHECK(last.number("error_u") < 1e-12);
  for (const char* rate : {"rate_u", "rate_b", "rate_grad_u", "rate_p"})
    CHECK(last.text(rate).empty());
}
