// Right or warning, on random flows. ELSA_DRAWS=2000 takes more of them, and ELSA_SEED others.
// ELSA_CHOICES=0 tries the defaults only.
#include <fmt/format.h>
#include <cmath>
#include <cstdlib>
#include <map>

#include "apps/base/csv.hpp"
#include "tests/apps/known_flows.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// "right" within 1% in u and in b, "wrong", "failed" or "refused"; with ", warned" after a
/// warning.
std::string verdict(const Scratch& scratch, const std::string& flags) {
  // Among thousands of draws, a few make PIM crawl for hours. Those count as "slow".
  const std::string limit = std::getenv("ELSA_DRAWS") != nullptr ? "timeout 20 " : "";
  const Outcome outcome =
      scratch.run(limit + "elsa run c.toml --no-pictures --threads 1 --overwrite " + flags);
  const std::string warned = contains(outcome.err, "warning:") ? ", warned" : "";
  if (outcome.status == 124) return "slow" + warned;
  if (outcome.status != 0) return outcome.status == 1 ? "failed" : "refused";
  const Record last = read_csv(scratch / "c-out/history.csv").back();
  const bool is_right =
      last.number("error_u") <= 0.01 * std::sqrt(2 * last.number("kinetic")) &&
      last.number("error_b") <= 0.01 * std::sqrt(2 * last.number("magnetic_induced"));
  return (is_right ? "right" : "wrong") + warned;
}

}  // namespace

TEST_CASE(
    "random known flows are right by default, and with other choices right, warned of or failed") {
  const std::vector<std::string> choices{"time.scheme=pim",      "time.scheme=monolithic",
                                         "time.scheme=bdf2",     "method.acceleration=anderson",
                                         "time.damped_start=0",  "time.damped_start=1",
                                         "method.solver=direct", "method.elements=scott-vogelius"};
  std::map<std::string, int> counts;
  const int first = setting("ELSA_SEED", 0);
  for (int seed = first; seed < first + setting("ELSA_DRAWS", 36); ++seed) {
    std::mt19937 random(seed);
    const Scratch scratch;
    const std::string text = draw_known_flow(random);
    write_file(scratch / "c.toml", text);
    INFO("seed ", seed, "\n", text);
    const std::string by_default = verdict(scratch, "");
    ++counts["default: " + by_default];
    // Elsa may say that the mesh does not resolve the flow. Then twice the cells have to.
    const bool is_too_coarse = by_default == "wrong, warned" &&
                               contains(read_file(scratch / ".err"), "the mesh does not resolve");
    const std::string resolved =
        is_too_coarse ? verdict(scratch, "--set 'mesh.cells=[4, 32]'") : by_default;
    CHECK(resolved.substr(0, 5) == "right");

    if (setting("ELSA_CHOICES", 1) == 0) continue;
    const std::string& choice = choices[random() % choices.size()];
    const std::string otherwise = verdict(scratch, "--set " + choice);
    INFO(choice);
    CHECK(otherwise != "wrong");
    CHECK((otherwise != "refused" || (contains(choice, "bdf2") && contains(text, "adaptive"))));
    ++counts["other: " + otherwise];
  }
  if (std::getenv("ELSA_DRAWS") == nullptr) return;
  for (const auto& [name, count] : counts) fmt::print("{}: {}\n", name, count);
}
