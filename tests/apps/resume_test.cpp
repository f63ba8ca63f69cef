// Runs that stop, and go on.
#include <fmt/format.h>

#include "apps/base/csv.hpp"
#include "apps/base/text.hpp"
#include "apps/store/checkpoint.hpp"
#include "tests/apps/commands.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

void check_same_results(const Path& a, const Path& b) {
  for (const char* name :
       {"history.csv", "probes.csv", "line-cut.csv", "fields.pvd", "fields-0004.vtu"}) {
    INFO(name);
    CHECK(read_file(a / name) == read_file(b / name));
  }
}

/// Of the checkpoint in a folder, if there is one.
History saved_history(const Path& folder) {
  const Path file = folder / "checkpoint.elsa";
  return exists(file) ? decode_checkpoint(read_file(file)).state.history : start_at(0, {});
}

/// The trace goes into a pipe that is read only so far. So the run cannot end before it is killed.
/// A long wait lets it fill the pipe, or on a slow disk every kill would come within a save.
void kill_on_its_way(const Scratch& scratch, const std::string& command, std::mt19937& random,
                     bool waits_long) {
  const auto lines = random() % 3 == 0 ? 0 : random() % 400;
  const std::string status = scratch.ok(
      fmt::format("rm -f pipe; mkfifo pipe; {} --trace >/dev/null 2>pipe & "
                  "{{ head -n {} >/dev/null; sleep {:.4f}; kill -9 $!; wait $!; echo $?; }} <pipe",
                  command, lines, waits_long ? 0.5 : uniform(random, 0, 0.01)));
  REQUIRE(status == "137\n");
}

}  // namespace

TEST_CASE("a run killed at random moments ends with the bits of an unbroken one") {
  std::mt19937 random(11);
  for (const std::string steps :
       {"--set time.step=0.001", "--set time.adaptive.tolerance=3e-10 --set time.step=0.001"}) {
    const Scratch scratch;
    const std::string command =
        fmt::format("{}{} --set time.end=1 --set output.every=0.02 ", stored, steps);
    scratch.ok(command + "--out whole");
    const long all_steps = saved_history(scratch / "whole").steps;
    REQUIRE(all_steps > 600);

    int kills_with_unsaved_rows = 0;
    // The trace of 250 steps is more than the pipe and its reader hold.
    for (int kill = 0; kill < 40 && saved_history(scratch / "broken").steps < all_steps - 250;
         ++kill) {
      kill_on_its_way(scratch, command + "--out broken --resume", random, kill < 2);
      if (!exists(scratch / "broken/history.csv")) continue;
      const long rows = std::ranges::count(read_file(scratch / "broken/history.csv"), '\n');
      kills_with_unsaved_rows += rows > saved_history(scratch / "broken").steps + 2 ? 1 : 0;
    }
    CHECK(kills_with_unsaved_rows >= 2);
    check_says(scratch.ok(command + "--out broken --resume"), "resumed at step");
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
  check_says(full.err, ".csv: File too large");
  scratch.ok(longer + "--out full --resume && " + longer + "--out whole");
  check_same_results(scratch / "whole", scratch / "full");
}

TEST_CASE("a stored case and checkpoint of format 1 go on to a later end") {
  const Scratch scratch;
  scratch.ok("cp -r \"$ELSA/tests/data/stored-run\" old");
  check_says(scratch.ok(stored + "--out old --resume"), "resumed at step 4");
  const Table resumed = read_csv(scratch / "old/history.csv");
  REQUIRE(resumed.size() == 9);
  CHECK(resumed[8].number("energy") == near(0.1647556735451, 1e-9));  // the unbroken run of cb75e94
}

TEST_CASE("BDF2-AB2 does not go on from a step of another length") {
  const Scratch scratch;
  const std::string command = stored + paper_box + "--unset initial --out o ";
  scratch.ok(command + "--set time.end=0.2");
  check_says(scratch.run(command + "--resume --set time.scheme=bdf2 --set time.step=0.1").err,
             "equal steps");
}

TEST_CASE("a mutated checkpoint is refused, and is harmless even with a right checksum") {
  const std::string first = read_file("tests/data/stored-run/checkpoint.elsa");
  const std::string second = encode(decode_checkpoint(first));
  CHECK(encode(decode_checkpoint(second)) == second);
  std::mt19937 random(3);
  for (const auto& [format, whole] : {std::pair{1, first}, {2, second}}) {
    int refused_inside = 0;
    for (int k = 0; k < 2000; ++k) {
      const std::string broken = mutate(whole, random);
      CHECK((broken == whole || !refusal([&] { decode_checkpoint(broken); }).empty()));
      const std::string resealed =
          seal(mutate(whole.substr(16, whole.size() - 24), random), format);
      refused_inside += refusal([&] { decode_checkpoint(resealed); }).empty() ? 0 : 1;
    }
    CHECK(refused_inside > 500);
  }
  check_says(refusal([&] { decode_checkpoint(seal("", 3)); }), "use a newer Elsa");
}

TEST_CASE("a boundary that has moved is refused, also after a run of the first release") {
  const HardCase c("resume-parts-moved");
  c.run();
  const std::string text = read_file(c.file());
  write_file(c.file(),
             replace_all(replace_all(replace_all(text, "\"lid", "\"was"), "\"floor", "\"lid"),
                         "\"was", "\"floor"));
  const Outcome moved = c.run("--resume --set time.end=0.4");
  CHECK(moved.status == 2);
  check_says(moved.err, "the boundary has changed");

  c.scratch.ok(
      R"(cp -r "$ELSA/tests/released/runs/outline" old; )"
      R"(sed 's/"inlet"/"was"/; s/"outlet"/"inlet"/; s/"was"/"outlet"/' "$ELSA/tests/released/runs/outline.toml" > o.toml)");
  check_says(c.scratch.run("elsa run o.toml --out old --resume").err, "the boundary has changed");
}

TEST_CASE("an end that differs by rounding takes no sliver of a step") {
  for (const std::string steps : {"", " --set time.adaptive.tolerance=1e-3"}) {
    const HardCase c("resume-sliver-step");
    c.run(steps);
    const std::string probes = to_csv(c.table("probes"));
    for (const char* end : {"0.30000000000000004", "0.29999999999999993"}) {
      CHECK(c.run("--resume --set time.end=" + (end + steps)).status == 0);
      CHECK(to_csv(c.table("probes")) == probes);
    }
    CHECK(c.probe("p") == near(-0.388, steps.empty() ? 0.002 : 0.1));
  }
}

TEST_CASE("the advice to damp a resumed run that rings does damp it") {
  const HardCase c("resume-damped-start-ignored");
  check_says(c.run("--set time.damped_start=0").err, "--set time.damped_start=5");
  CHECK(c.run("--resume --set time.end=400 --set time.damped_start=5").status == 0);
  CHECK(c.probe("ux") == near(1, 1e-4));
}

TEST_CASE("a resumed run does not claim a scheme or a step for what it took by another") {
  const Scratch scratch;
  const std::string run = elsa_run + "\"$ELSA/tests/data/known-fields.toml\" --out o ";
  const std::string euler = run + "--resume --set time.scheme=backward-euler ";
  scratch.ok(run);
  const std::string as_run = read_file(scratch / "o/case-as-run.toml");
  check_says(scratch.run(euler).err, "no step is left for backward-euler");
  check_says(scratch.run(run + "--resume --set time.step=0.0123").err, "no step is left");
  CHECK(read_file(scratch / "o/case-as-run.toml") == as_run);
  check_says(scratch.run(euler + "--set time.end=2").err, "up to t = 1 this run went by");
  check_says(read_file(scratch / "o/index.html"), "up to t = 1 this run went by");
}
