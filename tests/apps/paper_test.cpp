// The paper's programs, as a user runs them.
#include <fmt/format.h>

#include "apps/common/embedded.hpp"
#include "apps/report/comparison.hpp"
#include "apps/theorems/experiments.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

Record row_of(const std::string& command) {
  return parse_csv(Scratch().ok(command + " --csv")).at(0);
}

Record with(const Record& record, const std::string& changed, double value) {
  Record copy;
  for (const std::string& name : record.names())
    name == changed ? copy.add(name, value) : copy.add(name, record.text(name));
  return copy;
}

}  // namespace

TEST_CASE("both solvers give what data/pim.edp gives in FreeFem++") {
  struct Reference {
    std::string command;
    double iterates;
    std::vector<double> errors;
  };
  const std::string wave = "elsa-wave --mesh structured --b0 1,1 ";
  const std::vector<Reference> references{
      {wave + "--n 16", 138, {0.013802112, 0.02734426, 0.0075982867, 0.016587528}},
      {wave + "--n 8 --nu 0.04 --nu-m 0.01",
       123,
       {0.055127858, 0.062338593, 0.018828718, 0.02507051}},
      {wave + "--n 8 --nu 0.01 --nu-m 0.04",
       119,
       {0.056312871, 0.084725368, 0.022576594, 0.04052712}},
      {wave + "--n 8 --nu 0.04 --nu-m 0.01 --boundary averaged",
       111,
       {0.041178719, 0.050495307, 0.031621358, 0.034427695}},
      {"elsa-hartmann --n 8 --b0 0,10 --nu-m 0.3", 80, {0.050523468, 0.050533829}}};
  const std::array names{"error_plus", "error_minus", "half_error_plus", "half_error_minus"};
  for (const Reference& reference : references) {
    for (const std::string solver : {"direct", "reuse"}) {
      INFO(reference.command, " ", solver);
      const Record row = row_of(reference.command + " --solver " + solver);
      CHECK(row.text("solver") == solver);
      CHECK(row.number("iterations") * row.number("steps") ==
            near(reference.iterates, solver == "direct" ? 1e-9 : 0.05));
      for (std::size_t i = 0; i < reference.errors.size(); ++i) {
        CHECK(row.number(names[i]) == near(reference.errors[i], solver == "direct" ? 1e-6 : 5e-5));
      }
    }
  }
}

TEST_CASE("with --linear-reduction 0, reuse gives the direct answer even at a loose tolerance") {
  const auto error = [](const std::string& flags) {
    return row_of("elsa-hartmann --n 8 --tolerance 1e-2 " + flags).number("error_plus");
  };
  const double direct = error("--solver direct");
  CHECK(error("--solver reuse --linear-reduction 0") == near(direct, 1e-11));
  CHECK(error("--solver reuse") != near(direct, 1e-9));
}

TEST_CASE("the rows at n = 16 agree with the paper, and would not with another error") {
  const Scratch scratch;
  for (const Record& paper : parse_csv(embedded("paper-tables.csv"))) {
    if (paper.number("n") != 16) continue;
    INFO(run_name(paper));
    const Record run =
        row_of(fmt::format("elsa-{} --scheme {} --b0 {},{}", paper.text("test"),
                           paper.text("scheme"), paper.text("b0x"), paper.text("b0y")));
    CHECK(compare_row(paper, run, nullptr).agrees);
    const double off = paper.text("test") == "wave" ? 1.7 : 1.001;
    CHECK(!compare_row(with(paper, "error_minus", off * paper.number("error_minus")), run, nullptr)
               .agrees);
    write_file(scratch / (run_name(paper) + ".csv"), to_csv({run}));
  }
  check_says(scratch.ok("elsa-report tables . out --n 16"), "all 9 judged rows agree");
  CHECK(read_csv(scratch / "out/tables.csv").size() == 10);

  const Path row = scratch / "hartmann_pim_0_1_16.csv";
  write_file(row, to_csv({with(read_csv(row)[0], "iterations", 3.5)}));
  const Outcome outcome = scratch.run("elsa-report tables . out --n 16");
  CHECK(outcome.status == 1);
  check_says(outcome.out, "1 of 9 judged rows are OFF");
}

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

TEST_CASE("Lindberg takes about 170 steps, and about 330 at a 25th of the tolerance") {
  CHECK(row_of("elsa-lindberg").number("steps") == near(170, 0.05));
  CHECK(row_of("elsa-lindberg --lte-tolerance 4e-6").number("steps") == near(330, 0.05));
}

TEST_CASE("Lindberg takes as many iterates with reuse as with exact solves") {
  const Record direct = row_of("elsa-lindberg --n 12 --solver direct");
  const Record reuse = row_of("elsa-lindberg --n 12 --solver reuse");
  CHECK(reuse.number("iterations") == near(direct.number("iterations"), 0.05));
  CHECK(reuse.number("energy_error") == near(direct.number("energy_error"), 1e-4));
}

TEST_CASE("each theorem's experiment agrees, and its judge sees data that do not") {
  const std::map<std::string, std::pair<std::string, double>> spoilers{
      {"contraction", {"g", 1}},
      {"iterations", {"iterations", 0}},
      {"balance", {"residual", 1e-9}},
      {"conservation", {"energy", 1e-11}},
      {"helicity", {"cross_helicity", 1e-11}},
      {"order", {"l2", 1}},
      {"monolithic", {"difference", 1e-8}},
      {"estimator", {"ratio", 0.9}}};
  for (const Experiment& experiment : all_experiments()) {
    Table table = experiment.measure({.n = experiment.name == "helicity" ? 6 : 4, .steps = 200});
    INFO(to_text(experiment.judge(table)));
    CHECK(experiment.judge(table).agrees);
    const auto& [name, value] = spoilers.at(experiment.name);
    for (const int row : {0, 2}) table[row] = with(table[row], name, value);
    CHECK(!experiment.judge(table).agrees);
  }
}

TEST_CASE("a dumped iterate solves its dumped system") {
  const Scratch scratch;
  scratch.ok("elsa-wave --n 3 --solver direct --dump d");
  // For each row, A x − b from the three files.
  const std::string residual = scratch.ok(
      "awk 'FNR == 1 { f++ } FNR <= 2 { next } f == 1 { x[FNR - 2] = $1 } f == 2 { r[FNR - 2] = "
      "-$1; s += $1 * $1 } "
      "f == 3 { r[$1] += $3 * x[$2] } END { for (i in r) e += r[i] * r[i]; print (s > 0 && e < "
      "1e-26 * s) }' "
      "d/solution-2-minus.mtx d/right-side-2-minus.mtx d/matrix-2-minus.mtx");
  CHECK(residual == "1\n");
  CHECK(scratch.run("elsa-wave --n 3 --dump d").status == 2);
}
