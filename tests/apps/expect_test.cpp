// [[expect]], on a flow whose every value is known.
#include <fmt/format.h>

#include "apps/base/text.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

Outcome expect(const Scratch& scratch, const std::string& keys,
               const std::string& flags = "--check") {
  return scratch.run(fmt::format(
      "elsa run \"$ELSA/tests/data/known-fields.toml\" --no-pictures --resume {} --set {}", flags,
      shell_word("expect=[{" + keys + "}]")));
}

}  // namespace

TEST_CASE("an expectation is met by the right value, and missed by one that is 0.1% off") {
  const Scratch scratch;
  const std::vector<std::pair<std::string, double>> known{
      {"column = 'time'", 1},
      {"column = 'the wave', take = 'growth'", -0.7},
      {"column = 'a*step + t', take = 'spread', during = [0.2, 0.7]", 15.5},
      {"column = 't', take = 'max', during = [0.2, 0.75]", 0.75},
      {"column = 'time', during = [0.3, 0.3]", 0.3},
      {"table = 'line-cut', column = 'ux', take = 'max'", 2},
      {"table = 'line-cut', column = 'ux - y', take = 'min', during = [0, 0]", -0.25},
      {"table = 'probes', column = 'by', probe = 1", 2.1},
      {"table = 'probes', column = 'p', probe = 2, minus_probe = 1, take = 'min'", 0.6}};
  for (const auto& [keys, value] : known) {
    const Outcome right =
        expect(scratch, fmt::format("{}, value = {}, within = 5e-4", keys, value));
    INFO(right.out, right.err);
    CHECK(right.status == 0);
    check_says(right.out, "\nok ");
    const Outcome wrong =
        expect(scratch, fmt::format("{}, value = {}, within = 5e-4", keys, 1.001 * value));
    CHECK(wrong.status == 1);
    check_says(wrong.out, "\nmissed ");
  }
  CHECK(expect(scratch, "column = '-time', at_most = 1.01").status == 0);
  CHECK(expect(scratch, "column = '-time', at_most = 0.99").status == 1);
  CHECK(expect(scratch, "column = '-time', take = 'max', at_most = 0.99").status == 1);
  check_says(expect(scratch, "column = 'time', at_most = 9, when = {a = 4}").err,
             "elsa: nothing was checked");
  for (const std::string take : {"last", "max"}) {
    check_says(expect(scratch, "column = 'r', at_most = 1, take = '" + take + "'",
                      "--out r --set 'output.derived.r=sqrt(0.55 - t)'")
                   .out,
               "not finite");
  }
}

TEST_CASE(
    "a miss fails only with --check, stands on the page, and says why if there is no number") {
  const Scratch scratch;
  CHECK(expect(scratch, "column = 'time', at_most = 0.5, source = '<i>me</i>'", "").status == 0);
  const std::string page = read_file(scratch / "known-fields-out/index.html");
  check_says(page, ">missed<");
  check_says(page, "&#60;i&#62;me");
  check_says(expect(scratch, "column = 'time', at_most = 0, when = {a = 4}").out, "skipped");
  CHECK(expect(scratch, "column = 'time', at_most = 0, when = {a = 3, nu = 1}").status == 1);

  const std::vector<std::pair<std::string, std::string>> missed{
      {"column = 'kinetik'", "Did you mean \"kinetic\""},
      {"column = 'ux', table = 'line-cot'", "Did you mean \"line-cut\""},
      {"column = 'ux', table = 'probes'", "say which"},
      {"column = 'ux', table = 'probes', probe = 3", "only 2 probe"},
      {"column = 'time', during = [0, 6]", "covers only t = 0 to 1"},
      {"column = 'time', during = [0.51, 0.52]", "no row"},
      {"column = 'lte'", "not finite at t = 1"},
      {"column = 'time', take = 'spread', during = [0.95, 1]", "two rows"},
      {"column = 'cos(16*t)', take = 'growth'", "changes sign"},
      {"column = 'time', take = 'frequency'", "evenly spaced peaks"},
      {"column = 'kinetik', when = {a = 4}", "Did you mean \"kinetic\""},
      {"column = 'log(time)', take = 'max'", "not finite at t = 0"}};
  for (const auto& [keys, reason] : missed) {
    const Outcome outcome = expect(scratch, keys + ", at_most = 1e9");
    CHECK(outcome.status == 1);
    check_says(outcome.out, reason);
  }
}

TEST_CASE("an expectation that could not fail, or makes no sense, is refused before the run") {
  const Scratch scratch;
  const std::vector<std::pair<std::string, std::string>> refused{
      {"value = 1", "value and within"},
      {"value = 1, within = 1, at_most = 1", "value and within"},
      {"value = 0, within = 1", "at_most"},
      {"at_most = 1, take = 'average'", "last, min, max"},
      {"at_most = 1, probe = 1", "table = \"probes\""},
      {"at_most = 1, table = '../other/history'", "own folder"},
      {"at_most = 1, when = {aa = 1}", "Did you mean \"a\""}};
  for (const auto& [keys, reason] : refused) {
    const Outcome outcome = expect(scratch, "column = 'time', " + keys);
    CHECK(outcome.status == 2);
    check_says(outcome.err, reason);
  }
  CHECK(!exists(scratch / "known-fields-out"));
}
