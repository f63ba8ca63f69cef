// `elsa sweep` and `elsa compare`.
#include <fmt/format.h>

#include "apps/base/csv.hpp"
#include "apps/commands/sweep.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

const std::string sweep =
    "elsa sweep \"$ELSA/tests/data/known-fields.toml\" --no-pictures --out s ";

}  // namespace

TEST_CASE("a sweep lays the Hartmann profiles over one another") {
  const Scratch scratch;
  scratch.ok(
      "elsa example hartmann > h.toml && elsa sweep h.toml --vary parameters.Ha=1,10,100 --check");
  const Table rows = read_csv(scratch / "h-sweep/sweep.csv");
  REQUIRE(rows.size() == 3);
  CHECK(rows[1].row() == "10," + read_csv(scratch / "h-sweep/Ha=10/history.csv").back().row());
  CHECK(rows[1].header().starts_with("parameters.Ha,step,time,"));

  std::map<std::string, double> peaks;
  for (const Record& row : read_csv(scratch / "h-sweep/elsa-pictures/line-1-ux.csv"))
    peaks[row.text("curve")] = std::max(peaks[row.text("curve")], row.number("u₁"));
  for (const int ha : {1, 10, 100})
    CHECK(peaks["Ha = " + std::to_string(ha)] == near(std::tanh(ha / 2.0) / ha, 0.01));

  scratch.ok("elsa compare h-sweep/Ha=1 h-sweep/Ha=10 h-sweep/Ha=100 --out both");
  CHECK(read_file(scratch / "both/elsa-pictures/line-1-ux.csv") ==
        read_file(scratch / "h-sweep/elsa-pictures/line-1-ux.csv"));
  check_says(scratch.run("elsa compare h-sweep/Ha=1 h-sweep/Ha=10 --out h-sweep/Ha=1").err,
             "holds a run");
  check_says(scratch.run("elsa compare h-sweep/Ha=1 both --out c").err, "not the folder of a run");
}

TEST_CASE("a sweep keeps the rest when a value is refused and when a run fails") {
  const Scratch scratch;
  const Outcome outcome = scratch.run(sweep + "--vary time.max_iterations=1,-5,100");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "2 of 3 runs did not finish");
  const Table rows = read_csv(scratch / "s/sweep.csv");
  CHECK(column(rows, "time.max_iterations") == std::vector{1.0, -5.0, 100.0});
  CHECK(column(rows, "time") == std::vector{1.0});
  check_says(read_file(scratch / "s/index.html"), "must be a whole number");
  CHECK(scratch.run(sweep + "--vary parameters.aa=1,2").status == 2);
}

TEST_CASE("a sweep runs only what is left, behind its launcher, and never mixes two cases") {
  const Scratch scratch;
  write_file(scratch / "my launcher", "echo \"$1\" >> launched; shift; exec \"$@\"\n");
  const std::string launched = sweep + "--launcher \"sh 'my launcher' once\" ";
  scratch.ok(launched + "--vary parameters.a=1,2");
  check_says(scratch.ok(launched + "--vary 'parameters.a=1,2,max(1,3)'"), "a = 2: done before");
  CHECK(read_file(scratch / "launched") == "once\nonce\nonce\n");
  CHECK(read_csv(scratch / "s/sweep.csv").back().number("parameters.a") == 3);

  const std::string longer = sweep + "--vary parameters.a=1,2 --set time.end=2 ";
  check_says(scratch.run(longer).err, "with other settings");
  scratch.ok(longer + "--resume");
  CHECK(column(read_csv(scratch / "s/sweep.csv"), "step") == std::vector{20.0, 20.0});

  scratch.ok(
      "elsa sweep \"$ELSA/tests/data/known-fields.toml\" --launcher nice --out t --vary "
      "'title=$(touch x),../`touch x`,=1+1'");
  CHECK(!exists(scratch / "x"));
  CHECK(read_csv(scratch / "t/sweep.csv").back().text("title") == "'=1+1");
}

TEST_CASE("an interrupted sweep goes on from its runs' checkpoints, under nohup too") {
  const std::string command = sweep + "--vary parameters.a=1,2,3 --jobs 2 --set time.step=1e-3";
  for (const char* start : {"env --default-signal=HUP", "nohup"}) {
    // With the minus the signal goes to the runs as well, as Ctrl-C does.
    for (const char* signal : {"-TERM $!", "-TERM -$!", "-INT -$!"}) {
      INFO(std::string(start), ", kill ", std::string(signal));
      const Scratch scratch;
      const Outcome cut =
          scratch.run(fmt::format("setsid {} {} & until [ -e s/a=2/fields-0001.vtu ]; do sleep "
                                  "0.01; done; kill {}; wait $!",
                                  start, command, signal));
      CHECK(cut.status == 1);
      check_says(cut.out, "a = 2: interrupted at");
      scratch.ok(command);
      check_says(read_file(scratch / "s/a=2.log"), "resumed at step");
      CHECK(column(read_csv(scratch / "s/sweep.csv"), "step") == std::vector(3, 1000.0));
    }
  }
}

TEST_CASE("jobs run side by side only where there is memory for both") {
  const Scratch scratch;
  const auto job = [&](const std::string& script) {
    return Job{{"sh", "-c", "cd \"$0\"; " + script, scratch / "."}, scratch / "log", 6};
  };
  int successes = 0;
  const auto count = [&](std::size_t /*job*/, bool succeeded) { successes += succeeded ? 1 : 0; };
  const Job alone = job("mkdir taken && sleep 0.2 && rmdir taken");
  run_jobs({alone, alone, alone}, {3, 10}, count);
  CHECK(successes == 3);
  const Job waiting = job("for i in $(seq 500); do [ -e sign ] && exit; sleep 0.02; done; false");
  run_jobs({waiting, job("touch sign")}, {2, 12}, count);
  CHECK(successes == 5);
}

TEST_CASE("the values of a sweep may hold commas, and each gets a folder of its own") {
  const Variation cells = parse_variation("mesh.cells = [4, 4], [8,8],\"a,b\"");
  CHECK(cells.values == std::vector<std::string>{"[4, 4]", "[8,8]", "\"a,b\""});
  CHECK(cells.folder_for("1/2") != cells.folder_for("1*2"));
  CHECK(!contains(cells.folder_for("../a"), "/"));
  check_says(refusal([] { parse_variation("a=0,5,0,7"); }), "given twice");
  check_says(refusal([] { parse_variation("a=1,,2"); }), "empty");
}

TEST_CASE("a sweep of other keys, a run and a comparison leave a sweep's table and page alone") {
  const Scratch scratch;
  scratch.ok(sweep + "--vary parameters.a=1,2");
  const std::string page = read_file(scratch / "s/index.html");
  check_says(scratch.run(sweep + "--vary physics.nu=1,2").err, "holds a sweep of other keys");
  check_says(scratch.run(sweep + "--vary parameters.a=1 --vary physics.nu=1").err, "other keys");
  check_says(scratch.run("elsa run \"$ELSA/tests/data/known-fields.toml\" --out s").err,
             "the page of another command");
  check_says(scratch.run("elsa compare s/a=1 s/a=2 --out s").err, "holds a sweep");
  for (const char* keys : {"--vary physics.nu_m=1,2 --overwrite", "--vary parameters.a=3,4"})
    check_says(scratch.run(sweep + keys + " --launcher false").err, "earlier table and page stay");
  CHECK(read_file(scratch / "s/index.html") == page);
  scratch.ok(sweep + "--vary physics.nu_m=1,2");  // it goes on
  scratch.ok(sweep + "--vary physics.nu=1,2 --overwrite");
  CHECK(read_file(scratch / "s/sweep.csv").starts_with("physics.nu,step,"));
}

TEST_CASE("a sweep that was stopped while it replaced another goes on without --overwrite") {
  const Scratch scratch;
  const std::string three = sweep + "--vary parameters.a=1,2,3 --jobs 1 ";
  const std::string other = three + "--set physics.nu=0.37 ";
  scratch.ok(three);
  write_file(scratch / "once", "[ -e ran ] && exit 1; touch ran; exec \"$@\"\n");
  CHECK(scratch.run(other + "--overwrite --launcher 'sh once'").status == 1);
  check_says(read_file(scratch / "s/index.html"), "tell of the earlier ones");
  check_says(scratch.ok(other), "a = 1: done before");
  check_says(read_file(scratch / "s/a=3/case-as-run.toml"), "0.37");
  CHECK(!contains(read_file(scratch / "s/index.html"), "tell of the earlier ones"));
  check_says(scratch.run(three).err, "holds a run of another case");
}

TEST_CASE("a map's axes rise, and its cells are no image that a browser would blur") {
  const Scratch scratch;
  scratch.ok(
      "elsa sweep \"$ELSA/tests/data/known-fields.toml\" --out s --vary parameters.a=10,1,2 "
      "--vary physics.nu=0.2,0.1");
  const Table map = read_csv(scratch / "s/elsa-pictures/map-1.csv");
  CHECK(column(map, "a") == std::vector{1.0, 1.0, 2.0, 2.0, 10.0, 10.0});
  CHECK(column(map, "nu") == std::vector{0.1, 0.2, 0.1, 0.2, 0.1, 0.2});
  const std::string svg = read_file(scratch / "s/elsa-pictures/map-1.svg");
  CHECK(svg.find("<image") == svg.rfind("<image"));  // the colour bar alone
}

TEST_CASE("a comparison gives the time of a profile that is older than its run's end") {
  const Scratch scratch;
  const std::string run =
      R"x(elsa run "$ELSA/tests/data/work/tiny.toml" --set 'forcing.u=["t > 2.5 ? 1e3*ux^2 : 1", 0]' )x"
      R"x(--set 'output.lines=[{name="a", from=[0.5, 0], to=[0.5, 1]}]' --set output.every=1 --set time.step=0.1 )x";
  scratch.ok(run + "--set time.end=1 --out a");
  CHECK(scratch.run(run + "--set time.end=4 --out b").status == 1);
  scratch.ok("elsa compare a b --out c");
  const std::string curves = read_file(scratch / "c/elsa-pictures/line-1-ux.csv");
  check_says(curves, ", at t = 2");
  CHECK(!contains(curves, "at t = 1"));
}
