// `elsa run` and `elsa converge`, as a user runs them.
#include <fmt/format.h>

#include "apps/common/csv.hpp"
#include "apps/draw/gnuplot.hpp"
#include "apps/report/gallery.hpp"
#include "apps/run/checkpoint.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// Without gnuplot on the PATH there are no pictures, and a run is quick.
const std::string elsa_run = "PATH=${PATH%%:*} elsa run ";
const std::string stored = elsa_run + "\"$ELSA/tests/data/stored.toml\" ";

void check_same_results(const Path& a, const Path& b) {
  for (const char* name :
       {"history.csv", "probes.csv", "line-cut.csv", "fields.pvd", "fields-0004.vtu"}) {
    INFO(name);
    CHECK(read_file(a / name) == read_file(b / name));
  }
}

}  // namespace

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
  CHECK(exists(out / "elsa-pictures/0003-vorticity.png"));
  CHECK(!contains(read_file(out / "index.html"), "<script>`"));
  CHECK(!exists(out / "x"));
  CHECK(!exists(scratch / "x"));

  scratch.ok(elsa_run + "'my case-out/case-as-run.toml' --out again");
  CHECK(read_file(scratch / "again/history.csv") == read_file(out / "history.csv"));
  CHECK(gnuplot_text("it's `a`\n") == "'it''s `a` '");
  CHECK(parse_csv(to_csv({Record().add("a,\"b\"", std::string("c\nd"))}))[0].text("a,\"b\"") ==
        "c\nd");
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
      {"--resume --set time.scheme=bdf2 --set time.step=0.1", "equal steps"},
      {"--overwrite --set 'initial.u=[\"1/x\", 0]'", "not finite at x = 0"},
      {"--overwrite --set 'forcing.u=[\"sqrt(0.3 - t)\", 0]'", "not finite at t = 0.4"},
      {"--overwrite --set 'output.integrals.work=log(-1 - x)'", "not finite"},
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

TEST_CASE("a run killed at random moments ends with the bits of an unbroken one") {
  std::mt19937 random(11);
  for (const std::string steps : {"--set time.step=0.002", "--set time.adaptive.tolerance=1e-7"}) {
    const Scratch scratch;
    const std::string command =
        fmt::format("{}{} --set time.end=1 --set output.every=0.05 ", stored, steps);
    scratch.ok(command + "--out whole");
    for (int kill = 0; kill < 20; ++kill) {
      scratch.ok(fmt::format("{} --out broken --resume & sleep {:.3f}; kill -9 $!; wait; true",
                             command, uniform(random, 0, 0.08)));
    }
    scratch.ok(command + "--out broken --resume");
    check_same_results(scratch / "whole", scratch / "broken");
  }
}

TEST_CASE("SIGTERM leaves a checkpoint, and a file that cannot grow is an error") {
  const Scratch scratch;
  const std::string command = stored + "--out o --set time.end=1e4 --set output.every=1e4 --resume";
  const Outcome stopped = scratch.run(
      command + " & until [ -f o/fields.pvd ]; do sleep 0.02; done; sleep 0.2; kill $!; wait $!");
  CHECK(stopped.status == 1);
  check_says(stopped.err, "--resume to go on");
  const Checkpoint saved = decode_checkpoint(read_file(scratch / "o/checkpoint.elsa"));
  CHECK(std::ssize(read_csv(scratch / "o/history.csv")) == saved.state.history.steps + 1);

  const std::string longer = stored + "--set time.step=0.001 ";
  const Outcome full = scratch.run("ulimit -f 128; " + longer + "--out full");
  CHECK(full.status == 1);
  check_says(full.err, "cannot write full/history.csv");
  scratch.ok(longer + "--out full --resume && " + longer + "--out whole");
  check_same_results(scratch / "whole", scratch / "full");
}

TEST_CASE("a stored case and checkpoint of format 1 go on to a later end") {
  const Scratch scratch;
  scratch.ok("cp -r \"$ELSA/tests/data/stored-run\" old");
  check_says(scratch.ok(stored + "--out old --resume"), "resumed at step 4");
  scratch.ok(stored + "--out new");
  const Table resumed = read_csv(scratch / "old/history.csv");
  REQUIRE(resumed.size() == 9);
  CHECK(resumed[8].number("energy") ==
        near(read_csv(scratch / "new/history.csv")[8].number("energy"), 1e-9));
}

TEST_CASE("a mutated checkpoint is refused, and is harmless even with a right checksum") {
  const std::string whole = read_file("tests/data/stored-run/checkpoint.elsa");
  CHECK(encode(decode_checkpoint(whole)) == whole);
  std::mt19937 random(3);
  int refused_inside = 0;
  for (int k = 0; k < 2000; ++k) {
    const std::string broken = mutate(whole, random);
    CHECK((broken == whole || !refusal([&] { decode_checkpoint(broken); }).empty()));
    const std::string resealed = seal(mutate(whole.substr(16, whole.size() - 24), random));
    refused_inside += refusal([&] { decode_checkpoint(resealed); }).empty() ? 0 : 1;
  }
  CHECK(refused_inside > 500);
}

TEST_CASE("a steady run stops early, and one that is not steady fails") {
  const Scratch scratch;
  check_says(scratch.ok("elsa example hartmann > h.toml && " + elsa_run + "h.toml"), "steady: ");
  CHECK(measure_quantity(scratch / "h-out", "profile error") < 0.01);
  const Outcome early = scratch.run(elsa_run + "h.toml --set time.end=0.1 --overwrite");
  CHECK(early.status == 1);
  check_says(early.err, "not steady");
}

TEST_CASE("after a damped start the trace names BDF2-AB2's equation") {
  const std::string trace = Scratch()
                                .run("elsa example gradient-force > case.toml && " + elsa_run +
                                     "case.toml --trace --set time.scheme=bdf2 --set "
                                     "time.damped_start=2 --set time.end=0.15")
                                .err;
  REQUIRE(contains(trace, "(8) solve"));
  CHECK(trace.rfind("(5) iterate") < trace.find("step 2 with"));
  CHECK(trace.find("(8) solve") > trace.find("step 2 with"));
}

TEST_CASE("converge finds order 2 in time, and about 3 in space around a hole") {
  const Scratch scratch;
  const auto last_rate = [&](const std::string& flags, const std::string& file) {
    scratch.ok("elsa converge " + flags + " --levels 3 --out c");
    return read_csv(scratch / ("c/" + file)).back().number("rate_b");
  };
  scratch.ok("elsa example manufactured > m.toml && elsa example alfven > a.toml");
  CHECK(last_rate("m.toml --in space --set mesh.size=0.2 --set time.step=0.002 --set time.end=0.02",
                  "space.csv") == near(3, 0.1));
  CHECK(last_rate("a.toml --in time --set time.step=0.05 --set 'mesh.cells=[32, 2]'", "time.csv") ==
        near(2, 0.03));
  // Against the finest of three levels, order 2 shows as log₂(15/3).
  scratch.ok(R"(sed 's/^\[exact\]/[initial]/' a.toml > b.toml)");
  CHECK(last_rate("b.toml --in time --set time.step=0.05 --set 'mesh.cells=[8, 2]'",
                  "time-2.csv") == near(2.32, 0.03));
  CHECK(exists(scratch / "c/time-plot.svg"));
}

TEST_CASE("every pair of choices works, resumed too, or is refused by name") {
  struct Choice {
    std::string group;
    std::string name;
    std::string flags;
  };
  const std::vector<Choice> choices{
      {"scheme", "pim", ""},
      {"scheme", "bdf2", "--set time.scheme=bdf2"},
      {"scheme", "monolithic", "--set time.scheme=monolithic"},
      {"scheme", "backward-euler", "--set time.scheme=backward-euler"},
      {"elements", "scott-vogelius", "--set method.elements=scott-vogelius"},
      {"acceleration", "anderson", "--set method.acceleration=anderson"},
      {"steps", "adaptive", "--set time.adaptive.tolerance=1e-3"},
      {"start", "damped", "--set time.damped_start=1"},
      {"solver", "direct", "--solver direct"},
      {"third", "2.5D", R"(--set 'forcing.b=[0.5, 0, 1]' --set 'exact.b=["t/2", 0, "t"]')"},
      {"top", "slip", "--set boundary.top.type=slip"},
      {"bottom", "outflow", "--set boundary.bottom.type=outflow"},
      {"sides", "periodic", "--set 'mesh.periodic=[\"x\"]'"}};
  const Scratch scratch;
  // Uniform and growing linearly in t, so every choice must give it exactly.
  write_file(scratch / "c.toml",
             "mesh = {rectangle = [0, 0, 1, 1], cells = [3, 3]}\nphysics = {nu = 0.2, nu_m = 0.1, "
             "b0 = [1, 0]}\n"
             "exact = {u = ['1 + t', 0], b = ['t/2', 0]}\nforcing = {u = [1, 0], b = [0.5, 0]}\n"
             "time = {end = 0.3, step = 0.05, tolerance = 1e-11}\n");
  int refusals = 0;
  for (auto a = choices.begin(); a != choices.end(); ++a) {
    for (auto b = a + 1; b != choices.end(); ++b) {
      if (a->group == b->group) continue;
      INFO(a->name, " with ", b->name);
      const std::string command = fmt::format("{}c.toml {} {}", elsa_run, a->flags, b->flags);
      const Outcome first = scratch.run("rm -rf c-out; " + command + " --set time.end=0.15");
      if (first.status == 2) {
        ++refusals;
        check_says(first.err, a->name);
        check_says(first.err, b->name);
        CHECK(!exists(scratch / "c-out"));
        continue;
      }
      check_says(scratch.ok(command + " --resume"), "resumed at step");
      const Record last = read_csv(scratch / "c-out/history.csv").back();
      CHECK(last.number("time") == 0.3);
      CHECK(last.number("error_u") + last.number("error_b") < 1e-8);
    }
  }
  CHECK(refusals == 4);
}
