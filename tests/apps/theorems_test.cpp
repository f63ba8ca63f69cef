#include <map>

#include "apps/paper/theorems/experiments.hpp"
#include "tests/apps/records.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("each theorem's experiment agrees, and its judge sees data that do not") {
  const std::map<std::string, std::pair<std::string, double>> spoilers{
      {"contraction", {"g", 1}},
      {"iterations", {"iterations", 0}},
      {"balance", {"residual", 1e-9}},
      {"conservation", {"energy", 1e-11}},
      {"helicity", {"cross_helicity", 1e-11}},
      {"order", {"l2", 1}},
      {"monolithic", {"difference", 1e-8}},
      {"estimator", {"ratio", 0.9}},
      {"dln", {"residual", 1e-11}}};
  for (const Experiment& experiment : all_experiments()) {
    Table table = experiment.measure({.n = experiment.name == "helicity" ? 6 : 4, .steps = 200});
    INFO(to_text(experiment.judge(table)));
    CHECK(experiment.judge(table).agrees);
    const auto& [name, value] = spoilers.at(experiment.name);
    for (const int row : {0, 2}) table[row] = with(table[row], name, value);
    CHECK(!experiment.judge(table).agrees);
  }
}
