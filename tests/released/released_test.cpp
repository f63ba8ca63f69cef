// What users have from a release keeps working. README.md says what is here.
#include <set>

#include "apps/base/text.hpp"
#include "apps/store/stored_run.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

const Path runs = "tests/released/runs";
const std::vector<std::string> marches{"adaptive", "gmsh",     "outline", "curved",
                                       "heated",   "magnetic", "split"};

/// As the folder "run", with its case as "c.toml".
void lay_out(const std::string& name, const Scratch& scratch) {
  copy(runs / name, scratch / "run");
  const std::string text = read_file(runs / (name + ".toml"));
  write_file(scratch / "c.toml", replace_all(text, "../../data", absolute(Path("tests/data"))));
}

/// Adaptive steps need not be the same ones, and a step that rings is now damped to second order.
/// So there the results agree to the error of the steps.
void check_same_results(const Record& ours, const Record& released) {
  CHECK(ours.header() == released.header());
  for (const std::string& name : released.names()) {
    INFO(name);
    const std::set<std::string> of_the_steps{"step", "step_size", "iterations", "lte",
                                             "balance_residual"};
    // The changelog has why these differ: the curls are fitted, and forces are of the row's time.
    const bool has_changed =
        name.starts_with("max_") || name.starts_with("force_") || name.starts_with("heat_");
    if (of_the_steps.contains(name) || has_changed) continue;
    const std::optional<double> wanted = released.maybe(name);
    REQUIRE(ours.maybe(name).has_value() == wanted.has_value());
    if (!wanted || std::abs(ours.number(name) - *wanted) < 1e-13) continue;  // both are rounding
    CHECK(ours.number(name) ==
          near(*wanted, released.maybe("lte") || released.has("heat_left") ? 3e-3 : 1e-7));
  }
}

void check_resumes(const std::string& name, const Scratch& scratch) {
  check_says(scratch.ok("elsa run c.toml --out run --resume"), "t = 0.2");
  check_same_results(read_csv(scratch / "run/history.csv").back(),
                     read_csv(runs / (name + "-whole.csv")).back());
}

/// The energy of a new run's first row, over that of the stored run's last.
double energy_taken_over(const std::string& name, const Scratch& scratch) {
  std::string flags = name == "modes" ? "--unset steady --unset modes --set time.step=0.01"
                                      : "--set time.start=0.2";
  if (contains(read_file(scratch / "c.toml"), "[initial]")) flags += " --unset initial";
  scratch.ok(
      "elsa run c.toml --no-pictures --out next --set initial.from=run --set time.end=0.25 " +
      flags);
  return read_csv(scratch / "next/history.csv")[0].number("elsasser_plus") /
         read_csv(runs / name / "history.csv").back().number("elsasser_plus");
}

}  // namespace

TEST_CASE("runs that the released elsa stored go on as they did, and keep their columns") {
  for (const std::string& name : marches) {
    INFO(name);
    const Scratch scratch;
    lay_out(name, scratch);
    scratch.ok("elsa picture run --field vorticity --width 300 --out before.png");
    const bool has_other_mesh =
        name == "gmsh" || name == "outline";  // a new run grades or curves it
    CHECK(energy_taken_over(name, scratch) == near(1, has_other_mesh ? 0.05 : 1e-6));
    check_resumes(name, scratch);
    for (const auto& entry : std::filesystem::directory_iterator(runs / name)) {
      if (entry.path().extension() != ".csv") continue;
      const Path table = scratch / "run" / entry.path().filename();
      CHECK(read_file(table).starts_with(read_file(entry.path())));
      CHECK(read_csv(table).back().number("time") == 0.4);
    }
    check_says(read_file(scratch / "run/index.html"), "class=\"viewer\"");
    check_says(read_file(scratch / "run/elsa-pictures/film.js"), "frame-0001.js");
    scratch.ok(
        "elsa picture run --field vorticity --width 300 --time 0.2 --out after.png && cmp "
        "before.png after.png");
    scratch.ok("elsa run run/case-as-run.toml --out again --no-pictures");
  }
}

TEST_CASE(
    "a steady state with modes that the released elsa stored is drawn, taken over and found "
    "again") {
  const Scratch scratch;
  lay_out("modes", scratch);
  scratch.ok("elsa picture run --field p --width 300 --out p.png");
  CHECK(energy_taken_over("modes", scratch) == near(1, 1e-6));
  CHECK(velocity(StoredRun(scratch / "run").mode(2).z).lpNorm<Eigen::Infinity>() > 0);
  scratch.ok("elsa run c.toml --out run --resume");
  const Table found = read_csv(scratch / "run/modes.csv");
  const Table released = read_csv(runs / "modes/modes.csv");
  REQUIRE(found.size() == released.size());
  for (std::size_t k = 0; k < found.size(); ++k)
    CHECK(found[k].number("growth") == near(released[k].number("growth"), 1e-9));
}

TEST_CASE("a stored run on an outline keeps its mesh, though the mesher now gives another") {
  for (const std::string name : {"outline", "curved", "split"}) {
    INFO(name);
    const Scratch scratch;
    lay_out(name, scratch);
    scratch.ok("elsa picture run --width 300 --out before.png");
    const Mesh stored = StoredRun(scratch / "run").as_run().problem.mesh;

    // As if the mesher of that time had made the stored mesh of this size.
    scratch.ok("sed -i.old 's/^size = .*/size = 0.17/' c.toml run/case-as-run.toml");
    REQUIRE(read_case(scratch / "c.toml").problem.mesh.cell_count() > stored.cell_count());
    scratch.ok("elsa picture run --width 300 --out after.png && cmp before.png after.png");
    CHECK(energy_taken_over(name, scratch) == near(1, 0.1));
    check_resumes(name, scratch);

    // Now the checkpoint has format 2, and says itself what the mesher was given.
    scratch.ok(
        "elsa picture run --width 300 --time 0.2 --out after.png && cmp before.png after.png");
    scratch.ok("rm run/case-as-run.toml; elsa run c.toml --out run --resume --set time.end=0.5");
    CHECK(StoredRun(scratch / "run").last().t == 0.5);
    CHECK(StoredRun(scratch / "run").as_run().problem.mesh.vertices == stored.vertices);
    check_says(
        scratch.run("elsa run c.toml --out run --resume --set time.end=0.6 --set mesh.size=0.2")
            .err,
        "the mesh is not what it was");
  }
}

TEST_CASE("a stored mesh is not taken for another outline") {
  const Scratch scratch;
  lay_out("outline", scratch);
  scratch.ok("sed -i.old 's/radius = 0.2/radius = 0.25/' c.toml run/case-as-run.toml");
  check_says(scratch.run("elsa run c.toml --out run --resume").err, "the mesh is not what it was");
}
