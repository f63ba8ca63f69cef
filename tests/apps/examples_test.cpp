// Every example meets its own [[expect]]s.
#include <map>

#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

/// The slow examples run on a fixed or a smaller mesh, or for a shorter time, with the same
/// expectations. `make gallery` runs them in full.
const std::map<std::string, std::string> reduced_examples{
    {"cavity-1000", "--set 'mesh.cells=[24,24]'"},
    {"dynamo", "--set 'mesh.cells=[12,2]' --set time.step=0.25"},
    {"helical", "--set 'mesh.cells=[24,24]'"},
    {"islands", "--unset accuracy --set 'mesh.cells=[24,24]' --set time.step=0.1 --set time.end=1"},
    {"kelvin-helmholtz", "--set time.end=26"},
    {"obstacle", "--set time.end=2"},
    {"orszag-tang",
     "--set 'mesh.cells=[48,48]' --set 'expect=[{column=\"kinetic\", value=36.9489, within=0.005}, "
     "{column=\"magnetic\", value=96.6162, within=0.005}, {column=\"cross_helicity\", "
     "value=38.9365, within=0.005}]'"},
    {"poiseuille", "--set 'mesh.cells=[20,84]'"},
    {"tearing", "--set 'mesh.cells=[12,48]' --set time.end=250"},
    {"turbulence", "--set 'mesh.cells=[32,32]' --set time.end=1"}};

}  // namespace

TEST_CASE("every example meets its expectations") {
  std::size_t reduced = 0;
  for (const Path& file : std::filesystem::directory_iterator("data/examples")) {
    if (file.extension() != ".toml") continue;
    const std::string name = file.stem();
    const bool is_reduced = reduced_examples.contains(name);
    reduced += is_reduced ? 1 : 0;
    const Outcome outcome =
        example(name).run((contains(read_file(file), "[[expect]]") ? "--check " : "") +
                          (is_reduced ? reduced_examples.at(name) : ""));
    INFO(name, "\n", outcome.out, outcome.err);
    CHECK(outcome.status == 0);
  }
  CHECK(reduced == reduced_examples.size());
}

TEST_CASE("the quick examples meet them on the meshes that Elsa chooses") {
  for (const char* name : {"alpha-effect", "hunt", "onset", "pipe", "shercliff", "tearing-rate"}) {
    INFO(name);
    const std::string out = Scratch().ok(std::string("elsa example ") + name +
                                         " > c.toml && elsa run c.toml --check --no-pictures");
    check_says(out, "\nok ");
    check_says(out, " ± ");
  }
}

TEST_CASE("an example misses its expectations on a mesh that is too coarse") {
  const Outcome outcome = example("cavity").run("--check --set 'mesh.cells=[4,4]'");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "expected values missed");
}
