// A finished result and a user's files outlast every command, however it ends.
#include <fmt/format.h>

#include "apps/base/text.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

HardCase tiny() { return HardCase("tiny", "tests/data/work/"); }

const std::string fails_late = R"x(--set 'forcing.u=["t > 0.44 && t < 0.46 ? log(-1) : 2", 0]' )x";

std::vector<double> kinetic_in(const HardCase& c) {
  return column(read_csv(c.scratch / "c-sweep/sweep.csv"), "kinetic");
}

}  // namespace

TEST_CASE("a finished result stays until its replacement has ended") {
  const HardCase c = tiny();
  c.run_quietly("--set output.every=0.05");
  const double first = c.last("kinetic");
  check_says(c.run(fails_late).err, "the earlier results stay");
  CHECK(c.last("kinetic") == first);
  CHECK(c.run("--unset time --set steady.tolerance=1e-30").status == 1);
  CHECK(c.last("kinetic") == first);
  c.run_quietly("--resume --set time.end=0.4 " + fails_late);
  CHECK(c.last("time") == near(0.4, 1e-12));
  CHECK(!exists(c.scratch / "c-out/elsa-unfinished"));
  CHECK(!exists(c.scratch / "c-out/fields-0020.vtu"));
}

TEST_CASE("a page that does not fit on the disk does not replace the last") {
  const HardCase c = tiny();
  c.scratch.ok("elsa run c.toml");
  const std::string page = read_file(c.scratch / "c-out/index.html");
  check_says(c.scratch.run("ulimit -f 60; elsa run c.toml --overwrite --set parameters.F=2").err,
             "the new page is not whole");
  CHECK(read_file(c.scratch / "c-out/index.html") == page);
}

TEST_CASE("a user's files are neither removed nor replaced") {
  const HardCase c = tiny();
  c.scratch.ok(
      "elsa run c.toml && cd c-out && cp line-cut.csv line-mine.csv && cp fields-0001.vtu "
      "fields-0100.vtu && "
      "cp elsa-pictures/line-1-u.svg elsa-pictures/mine.svg");
  c.run_quietly("--unset output");
  for (const char* name : {"line-mine.csv", "fields-0100.vtu", "elsa-pictures/mine.svg"})
    CHECK(exists(c.scratch / "c-out" / name));
  for (const char* name : {"line-cut.csv", "elsa-pictures/line-1-u.svg"})
    CHECK(!exists(c.scratch / "c-out" / name));
  c.scratch.ok("echo mine > c-out/fields-0011.vtu");
  for (const std::string way : {"", "--resume "})
    check_says(c.run(way + "--unset output --set time.end=2 --set output.every=0.1").err,
               "fields-0011.vtu is not Elsa's");
  check_says(c.run("--resume --unset output --set time.end=2").err, "0011.vtu is not Elsa's");
  check_says(c.scratch
                 .run("mkdir -p s/elsa-pictures; echo mine > s/index.html; elsa compare c-out "
                      "c-out --out s")
                 .err,
             "not Elsa's");
  const std::string sweep = "sweep c.toml --vary parameters.F=1,2";
  const std::vector<std::array<std::string, 2>> in_the_way{{"line-cut.csv", "run c.toml"},
                                                           {"history.csv", "run c.toml"},
                                                           {"fields-0003.vtu", "run c.toml"},
                                                           {"sweep.csv", sweep},
                                                           {"F=2.log", sweep},
                                                           {"index.html", sweep}};
  for (const auto& [name, command] : in_the_way) {
    const Outcome outcome = c.scratch.run(fmt::format(
        "rm -rf a; mkdir a; echo my,data > a/{}; elsa {} --overwrite --out a", name, command));
    CHECK(outcome.status == 2);
    check_says(outcome.err, name + " is not Elsa's");
    CHECK(read_file(c.scratch / "a" / name) == "my,data\n");
  }
}

TEST_CASE("nothing is lost when a command is killed, is interrupted or fills the disk") {
  const HardCase c = tiny();
  const std::string sweep = "sweep c.toml --no-pictures --vary parameters.F=1,2 ";
  c.scratch.ok("elsa run c.toml --no-pictures && elsa " + sweep +
               "&& elsa picture c-out --out c-out/p.png && cp c-out/p.png c-out/m.png && mkdir "
               "both c-converge && "
               "for d in c-out c-sweep both c-converge; do echo mine > $d/notes.txt; done");
  const std::string longer = "--overwrite --set time.end=3";
  const std::vector<std::string> commands{"run c.toml " + longer,
                                          "run c.toml --overwrite --unset time --set 'steady={}'",
                                          sweep + longer,
                                          "picture c-out --width 1500 --out c-out/p.png",
                                          "mesh c.toml --out c-out/m.png",
                                          "compare c-out c-sweep/F=2 --out both",
                                          "converge c.toml --levels 3"};
  std::mt19937 random(setting("ELSA_SEED", 1));
  for (int round = 0; round < 4 * std::ssize(commands) * setting("ELSA_DRAWS", 1); ++round) {
    const int way = round % 4;
    const std::string command =
        (way == 0
             ? fmt::format("ulimit -f {}; ", 1 + random() % 24)
             : fmt::format("timeout -s {} {:.3f} ", std::array{"KILL", "TERM", "INT"}.at(way - 1),
                           uniform(random, 0.02, 0.4))) +
        "elsa " + commands[round / 4 % commands.size()];
    INFO(command);
    c.scratch.ok("find . -name '*.partial' -delete; (" + command + ") 2>&1 | cat > /dev/null");
    if (exists(c.scratch / "c-out/.elsa-moving")) c.run("--resume");
    for (const char* folder : {"c-out", "c-sweep/F=1", "c-sweep/F=2"}) {
      if (exists(c.scratch / folder / ".elsa-moving")) continue;
      const Record last = read_csv(c.scratch / folder / "history.csv").back();
      CHECK(std::ranges::count(std::array{0.0, 1.0, 3.0}, last.number("time")) == 1);
      CHECK(last.number("kinetic") > 0.1);
      CHECK(read_csv(c.scratch / folder / "line-cut.csv").back().text("time") == last.text("time"));
    }
    CHECK(kinetic_in(c).size() == 2);
    CHECK(c.scratch.ok("cat */notes.txt") == "mine\nmine\nmine\nmine\n");
    for (const char* picture : {"c-out/p.png", "c-out/m.png"})
      CHECK(contains(read_file(c.scratch / picture), "IEND"));
    if (way != 1) CHECK(c.scratch.ok("find . -name '*.partial' -o -name '*.csv' -empty").empty());
  }
  c.scratch.ok("elsa picture c-out --out last.png");
}

TEST_CASE("SIGTERM twice in a row is one request to stop") {
  const HardCase c = tiny();
  const Outcome outcome = c.scratch.run(
      "elsa run c.toml --no-pictures --set time.end=1e5 --set 'mesh.cells=[40, 40]' & until [ -e "
      "c-out/fields.pvd ]; do sleep 0.01; done; kill $!; sleep 0.005; kill $!; wait $!");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "interrupted at t =");
}

TEST_CASE("a sweep knows when the run that it starts from has changed") {
  const HardCase c = tiny();
  const std::string sweep =
      "elsa sweep c.toml --no-pictures --set initial.from=c-out --vary physics.nu=0.1,0.2 ";
  c.run_quietly();
  c.scratch.ok(sweep);
  check_says(c.scratch.ok(sweep), "done before");
  c.run_quietly("--set parameters.F=5");
  check_says(c.scratch.run(sweep).err, "from another start");
  c.scratch.ok(sweep + "--resume");
  CHECK(kinetic_in(c).at(0) == near(15.36, 1e-3));
}

TEST_CASE(
    "a sweep from the last run goes on after a failure, and with a value between two others") {
  const HardCase c = tiny();
  const std::string sweep = "elsa sweep c.toml --no-pictures --from-last ";
  const std::string settling = sweep +
                               "--vary physics.nu=1,0.05,0.5 --set time.steady=1e-3 --set "
                               "time.step=1 --set time.scheme=backward-euler ";
  CHECK(c.scratch.run(settling + "--set time.end=30").status == 1);
  c.scratch.ok(settling + "--set time.end=200 --resume");
  CHECK(kinetic_in(c).size() == 3);
  c.scratch.ok("rm -r c-sweep; " + sweep + "--vary parameters.F=1,3,4 && " + sweep +
               "--vary parameters.F=1,2,3,4");
  const std::vector<double> renewed = kinetic_in(c);
  c.scratch.ok("rm -r c-sweep; " + sweep + "--vary parameters.F=1,2,3,4");
  CHECK(renewed == kinetic_in(c));
}

#if defined(__linux__) && !defined(ELSA_SANITIZE)
TEST_CASE(
    "a sweep counts the cores that it may use, and waits for its runs though SIGCHLD is ignored") {
  const HardCase c = tiny();
  write_file(c.scratch / "alone", "mkdir busy && \"$@\" && rmdir busy\n");
  c.scratch.ok(
      "taskset -c \"$(sed -n 's/^Cpus_allowed_list:\\s*\\([0-9]*\\).*/\\1/p' /proc/self/status)\" "
      "env --ignore-signal=CHLD "
      "elsa sweep c.toml --no-pictures --launcher 'sh alone' --vary parameters.F=1,2,3,4");
}

// As in Slurm's source: SIGTERM and SIGHUP make srun kill its task, and SIGUSR1 is passed on.
TEST_CASE("runs behind srun are saved when their sweep is stopped, and have no limit of its host") {
  const HardCase c = tiny();
  write_file(c.scratch / "srun", R"(ulimit -d > limit
setsid "$@" &
trap 'kill -KILL $!' TERM HUP
trap 'kill -USR1 $!' USR1
wait $!; wait $!
)");
  const std::string sweep =
      "elsa sweep c.toml --no-pictures --launcher 'sh srun' --vary parameters.F=1 ";
  c.scratch.ok("timeout 60 " + sweep +
               "--set time.end=1e6 & until [ -e c-sweep/F=1/fields.pvd ]; do sleep 0.01; done; "
               "sleep 0.05; kill $!; wait");
  check_says(read_file(c.scratch / "c-sweep/F=1.log"), "interrupted at t =");
  CHECK(read_file(c.scratch / "limit") == c.scratch.ok("ulimit -d"));
  c.scratch.ok(
      "ulimit -d 900000; elsa sweep c.toml --out big --launcher 'sh -c \"touch launched\"' --vary "
      "'mesh.cells=[200,200]'; test -e launched");
}
#endif
