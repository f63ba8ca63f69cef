// Error bars beside true errors. ELSA_DRAWS takes more flows, ELSA_SEED others, and ELSA_DECADES
// finer accuracies. ELSA_GALLERY names a folder of examples that have been run, which then count
// too.
#include <cstdlib>

#include "apps/store/stored_run.hpp"
#include "tests/apps/exact_results.hpp"

using namespace elsa;

namespace {

/// Those expected values of a run that are one of its results.
void add_trials_of_example(const Path& folder, std::vector<known::Trial>& trials) {
  const StoredRun run(folder);
  for (const Expectation& e : run.as_run().expectations) {
    if (!e.value || e.take != Take::last || e.during || e.minus_probe > 0) continue;
    for (const Result& result : run.checkpoint().state.passes.present.results) {
      if (result.table == e.table && result.column == e.column && result.probe == e.probe)
        trials.push_back({folder.filename().string() + ": " + result.name(),
                          std::abs(result.values.back() - e.value.value_or(NAN)), result.error,
                          run.as_run().accuracy.target * result.scale});
    }
  }
}

struct Score {
  long count = 0;
  long missed = 0;  ///< their accuracy
  long covered = 0;
  double median = 0;  ///< of the bar over the error
};

Score score_of(const std::vector<known::Trial>& trials) {
  Score score{std::ssize(trials)};
  std::vector<double> ratios;
  for (const auto& [name, error, bar, allowed] : trials) {
    score.missed += error > allowed ? 1 : 0;
    score.covered += error <= bar ? 1 : 0;
    ratios.push_back(bar / error);
    if (error > std::min(bar, allowed) || setting("ELSA_VERBOSE", 0) > 0)
      fmt::print(stderr, "{}: off by {:.2g}, with the bar {:.2g} and {:.2g} allowed\n", name, error,
                 bar, allowed);
  }
  std::ranges::sort(ratios);
  score.median = ratios.at(ratios.size() / 2);
  return score;
}

}  // namespace

TEST_CASE("random results meet their accuracy, and lie within bars that are not far too wide") {
  const int draws = setting("ELSA_DRAWS", 10);
  const int first = setting("ELSA_SEED", 0);
  std::vector<known::Trial> trials;
  int unreached = 0;
  for (int seed = first; seed < first + draws; ++seed) {
    known::RandomFlows flows(seed);
    double accuracy = flows.decades(-1 - setting("ELSA_DECADES", 1), -1);
    const known::Flow flow = flows.draw(seed);
    // A march to 10⁻⁴ would take as long as all the other draws.
    if (contains(flow.text, "end =")) accuracy = std::max(accuracy, 1e-3);
    const std::string text = fmt::format("accuracy = {}\n{}", accuracy, flow.text);
    INFO(text);
    Run run(parse_case(text, "known.toml", {.settings = {"mesh.max_triangles=20000"}}));
    while (run.step()) continue;
    if (setting("ELSA_VERBOSE", 0) > 0)
      fmt::print(stderr, "seed {}, accuracy {:.1e}: {}\n", seed, accuracy, run.passes()->summary());
    if (!run.shortfall().empty()) {
      ++unreached;
      continue;
    }
    for (known::Trial& trial : known::trials_of(flow, run)) {
      trial.name = fmt::format("seed {}: {}", seed, trial.name);
      trials.push_back(trial);
    }
  }
  if (const char* gallery = std::getenv("ELSA_GALLERY")) {
    for (const auto& entry : std::filesystem::directory_iterator(gallery)) {
      if (exists(entry.path() / accuracy_file)) add_trials_of_example(entry.path(), trials);
    }
  }
  const Score score = score_of(trials);
  fmt::print(
      "Error bars: of {} results with known values, {} miss their accuracy, and {} lie within "
      "their bars. The median bar is "
      "{:.1f} times the error. {} of {} random flows said that 20,000 triangles were too few, and "
      "do not count.\n",
      score.count, score.missed, score.covered, score.median, unreached, draws);
  CHECK(5 * unreached <= draws);
  CHECK(score.missed == 0);
  CHECK(100 * score.covered >= 95 * score.count);
  CHECK(score.median < 10);
}
