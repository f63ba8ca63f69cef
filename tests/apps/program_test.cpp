// What every program does: flags, help, failures and memory.
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("nonsense in a flag gets a message and status 2") {
  const Scratch scratch;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"wave --n 0", "--n needs a whole number"},
      {"wave --n 4.5", "--n needs a whole number"},
      {"wave --nu -1", "--nu needs zero or a positive number"},
      {"wave --nu nan", "--nu needs"},
      {"wave --nu 0,5", "decimal point"},
      {"wave --b0 1", "two numbers"},
      {"wave --b0 0,5,1", "two numbers"},
      {"wave --scheme rk4", "one of pim, bdf2"},
      {"wave --threads 3", "1 or 2"},
      {"wave --linear-reduction 1", "less than 1"},
      {"wave --frobnicate", "--help"},
      {"wave --n 20000", "GB of memory"},
      {"wave --scheme bdf2 --acceleration anderson", "anderson does not go with bdf2"},
      {"wave --scheme pim --nonlinear newton", "newton does not go with pim"},
      {"hartmann --nu 0", "nu must be positive"},
      {"hartmann --steps 1", "--steps must be 2 or more"},
      {"lindberg --scheme bdf2", "adaptive steps do not go with bdf2"},
      {"lindberg --steps 9 --lte-tolerance 1e-3", "give one of them"},
      {"theorems nothing", "one of contraction"}};
  for (const auto& [command, message] : cases) {
    const Outcome outcome = scratch.run("elsa-" + command);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    check_says(outcome.err, message);
  }
}

TEST_CASE("every program has --help and --version") {
  const Scratch scratch;
  for (const std::string program :
       {"elsa", "elsa-wave", "elsa-hartmann", "elsa-lindberg", "elsa-theorems"}) {
    check_says(scratch.ok(program + " --help"), "Examples:\n  " + program);
    CHECK(scratch.ok(program + " --version").starts_with(program + " 0."));
  }
}

TEST_CASE("a run that fails says where, how far it got and what to try, and prints no row") {
  const Outcome outcome =
      Scratch().run("elsa-wave --n 4 --nu 1 --nu-m 0.001 --max-iterations 5 --csv");
  CHECK(outcome.status == 1);
  CHECK(outcome.out.empty());
  check_says(outcome.err, "step 1, from t = 0 to 0.25, did not converge: after 5 iterations");
  check_says(outcome.err, "--acceleration anderson");

  const Outcome overflow = Scratch().run("elsa-lindberg --n 2 --steps 2 --end 9 --csv");
  CHECK(overflow.status == 1);
  CHECK(overflow.out.empty());
}

#if defined(__linux__) && !defined(ELSA_SANITIZE)
TEST_CASE("the estimate of memory that refuses a run counts the solver and the periodic sides") {
  const Scratch scratch;
  const auto gigabytes = [&](const std::string& flags) {
    const Outcome outcome = scratch.run(
        "elsa example orszag-tang > a.toml; "
        "elsa run a.toml --set 'mesh.cells=[9000,9000]' " +
        flags);
    CHECK(outcome.status == 2);
    check_says(outcome.err, "need about ");
    return std::stod(outcome.err.substr(outcome.err.find("need about ") + 11));
  };
  const double walled = gigabytes("--set 'mesh.periodic=[]'");
  CHECK(gigabytes("") > 1.3 * walled);
  CHECK(gigabytes("--set 'mesh.periodic=[]' --solver direct") > 1.1 * walled);
}

TEST_CASE("running out of memory is reported as such") {
  // The limit falls once the run is under way, so the estimate has already let it start.
  const Outcome outcome = Scratch().run(
      "elsa-wave --n 96 --mesh structured --solver direct --trace 2>log & "
      "until grep -q guess log; do sleep 0.02; done; prlimit --pid $! --data=100000000 --cpu=60; "
      "wait $!; status=$?; cat log >&2; exit $status");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "out of memory");
}
#endif
