// What users have from a release keeps working. README.md says what is here.
#include <fmt/format.h>

#include <set>

#include "apps/base/csv.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

std::vector<Path> files_in(const Path& folder, const std::string& extension) {
  std::vector<Path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == extension) files.push_back(entry.path());
  }
  REQUIRE(files.size() >= 3);
  return files;
}

/// Adaptive steps need not be the same ones, so there the results agree to the error of the steps.
void check_same_results(const Record& ours, const Record& released) {
  CHECK(ours.header() == released.header());
  for (const std::string& name : released.names()) {
    INFO(name);
    const std::set<std::string> of_the_steps{"step", "step_size", "iterations", "lte",
                                             "balance_residual"};
    if (of_the_steps.contains(name)) continue;
    const std::optional<double> wanted = released.maybe(name);
    REQUIRE(ours.maybe(name).has_value() == wanted.has_value());
    if (wanted) CHECK(ours.number(name) == near(*wanted, released.maybe("lte") ? 3e-3 : 1e-7));
  }
}

}  // namespace

TEST_CASE("runs that the released elsa stored go on as they did, and keep their columns") {
  for (const Path& file : files_in("tests/released/runs", ".toml")) {
    const std::string name = file.stem().string();
    INFO(name);
    const Scratch scratch;
    const Path stored = file.parent_path() / name;
    copy(stored, scratch / "run");
    scratch.ok("elsa picture run --field vorticity --width 300 --out before.png");
    check_says(scratch.ok(fmt::format("elsa run \"$ELSA/{}\" --out run --resume", file.string())),
               "t = 0.2");
    check_same_results(read_csv(scratch / "run/history.csv").back(),
                       read_csv(file.parent_path() / (name + "-whole.csv")).back());
    for (const auto& entry : std::filesystem::directory_iterator(stored)) {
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
