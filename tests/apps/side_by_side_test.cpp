// A Run is a thing: it shares nothing with another, and needs no file.
#include <sys/resource.h>

#include "apps/base/files.hpp"
#include "apps/run/run.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

Case small(const std::string& example, const std::vector<std::string>& settings) {
  return parse_case(embedded("examples/" + example + ".toml"), example, {settings});
}

/// Every bit that the run has shown so far.
struct Trail {
  std::vector<State> states;
  std::string text;

  bool follow(Run& run) {
    if (!run.step()) return false;
    states.push_back(run.solution().z);
    if (const std::optional<Record>& row = run.row()) text += row->row();
    for (const Doubt& doubt : run.doubts()) text += doubt.text;
    return true;
  }
};

/// While it lives, no file can be opened.
class NoFiles {
 public:
  NoFiles() {
    getrlimit(RLIMIT_NOFILE, &usual_);
    const rlimit none{0, usual_.rlim_max};
    REQUIRE(setrlimit(RLIMIT_NOFILE, &none) == 0);
  }
  ~NoFiles() { setrlimit(RLIMIT_NOFILE, &usual_); }
  NoFiles(const NoFiles&) = delete;
  NoFiles& operator=(const NoFiles&) = delete;

 private:
  rlimit usual_{};
};

}  // namespace

TEST_CASE("runs that step in turn have the bits of each alone, and touch no file") {
  const std::vector cases{
      small("orszag-tang", {"mesh.cells=[6, 6]", "time.end=0.3", "time.adaptive.tolerance=1e-3"}),
      small("cavity", {"mesh.cells=[4, 4]", "time.end=2", "output.walls=['top']"}),
      small("onset", {"mesh.cells=[4, 4]"})};
  std::vector<Trail> alone(cases.size());
  std::vector<Trail> in_turn(cases.size());
  {
    const NoFiles no_files;
    std::deque<Run> runs;
    for (std::size_t k = 0; k < cases.size(); ++k) {
      Run run(cases[k]);
      while (alone[k].follow(run)) continue;
      runs.emplace_back(cases[k]);
    }
    while (!std::ranges::all_of(runs, &Run::is_finished)) {
      for (std::size_t k = 0; k < cases.size(); ++k) in_turn[k].follow(runs[k]);
    }
    CHECK(runs[0].value("time") == 0.3);
    CHECK(runs[2].value("growth") == runs[2].modes().at(0).rate.real());
  }
  for (std::size_t k = 0; k < cases.size(); ++k) {
    CHECK(!alone[k].text.empty());
    CHECK(in_turn[k].states == alone[k].states);
    CHECK(in_turn[k].text == alone[k].text);
  }
  check_says(alone[0].text, "does not resolve");
}
