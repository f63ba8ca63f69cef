// However a run ends, its steps are kept.
#include <fmt/format.h>

#include "apps/base/text.hpp"
#include "apps/store/checkpoint.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

long saved_steps(const HardCase& c) {
  return decode_checkpoint(read_file(c.scratch / "c-out/checkpoint.elsa")).state.history.steps;
}

void check_all_is_saved(const HardCase& c) {
  CHECK(saved_steps(c) > 0);
  CHECK(std::ssize(c.table("history")) == saved_steps(c) + 1);
  CHECK(exists(c.scratch / "c-out/index.html"));
}

const std::string after_some_steps =
    " & until [ \"$(cat c-out/history.csv | wc -l)\" -gt 5 ]; do sleep 0.02; done; ";

}  // namespace

TEST_CASE("a hang-up and a closed pipe leave a checkpoint and a page") {
  for (const std::string& ending : {after_some_steps + "kill -HUP $!; kill -HUP $!; wait $!",
                                    std::string(" --trace 2>&1 | head -n 100")}) {
    const HardCase c("hangup-loses-steps");
    c.scratch.ok("env --default-signal=HUP,PIPE elsa run c.toml" + ending + "; true");
    check_all_is_saved(c);
  }
}

TEST_CASE("under nohup a hang-up changes nothing") {
  const HardCase c("hangup-loses-steps");
  c.scratch.ok("nohup elsa run c.toml --no-pictures --set time.end=10" + after_some_steps +
               "kill -HUP $!; wait $!");
  CHECK(saved_steps(c) == 1000);
}

TEST_CASE("a formula that fails late leaves the steps before it") {
  const HardCase c("integral-fails-late");
  const Outcome outcome = c.run();
  CHECK(outcome.status == 2);
  check_says(outcome.err, "saved up to t = 1.5,");
  check_all_is_saved(c);
  check_says(c.run("--resume --set time.end=1.5").out, "resumed at step 150");
}

TEST_CASE("a picture that cannot be written does not stop the run") {
  const HardCase c("hangup-loses-steps");
  c.run("--set time.end=0.02");
  const Outcome outcome = c.scratch.run(
      "rm -rf c-out/elsa-pictures; touch c-out/elsa-pictures; elsa run c.toml --resume --set "
      "time.end=0.1");
  CHECK(outcome.status == 0);
  check_says(outcome.err, "some pictures are missing");
  CHECK(saved_steps(c) == 10);
}

#if defined(__linux__) && !defined(ELSA_SANITIZE)
TEST_CASE("an error at close is seen, and the good checkpoint stays") {
  const HardCase c("hangup-loses-steps");
  c.run("--set time.end=0.05");
  const Outcome outcome = c.scratch.run(on_mock("MOCK_FULL=checkpoint.elsa.partial") +
                                        "elsa run c.toml --resume --set time.end=0.1");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "quota");
  CHECK(saved_steps(c) == 5);
}
#endif

TEST_CASE("tables that a spreadsheet has saved again lose no row") {
  const HardCase c("hangup-loses-steps");
  c.run("--set time.end=0.1");
  const std::string whole = to_csv(c.table("history"));
  const auto resaved = [&](const std::function<std::string(const std::string&)>& change) {
    c.run("--set time.end=0.05");
    for (const char* name : {"c-out/history.csv", "c-out/probes.csv"})
      write_file(c.scratch / name, change(read_file(c.scratch / name)));
    return c.run("--resume --set time.end=0.1");
  };
  const std::vector<std::function<std::string(const std::string&)>> changes{
      [](const std::string& text) { return replace_all(text, "\n", "\r\n"); },
      [](const std::string& text) { return "\xEF\xBB\xBF" + text.substr(0, text.size() - 1); },
      [](const std::string& text) { return replace_all(text, "0.029999999999999999", "0.03"); }};
  for (const auto& change : changes) {
    CHECK(resaved(change).status == 0);
    CHECK(column(c.table("history"), "time") == column(parse_csv(whole), "time"));
    CHECK(c.table("probes").size() == 11);
  }
  check_says(resaved([](const std::string& text) { return replace_all(text, ",", ";"); }).err,
             "another separator");
  check_says(resaved([](const std::string& text) { return text.substr(0, text.size() / 2); }).err,
             "shorter than it was");
  const auto sorted = [](const std::string& text) {
    Table rows = parse_csv(text);
    std::ranges::reverse(rows);
    return to_csv(rows);
  };
  check_says(resaved(sorted).err, "has been sorted");

  c.scratch.ok("sed -i 's/^nu = .*/nu = 7/' c-out/case-as-run.toml");
  for (const char* command : {"elsa picture c-out --out p.png", "elsa compare c-out c-out"})
    check_says(c.scratch.run(command).err, "has been edited");
}

TEST_CASE("a history is kept until there is a new one, and may be a link or standard output") {
  const Scratch scratch;
  scratch.ok("echo old > h.csv; mkdir d; touch d/x; ln -s h.csv link; ln -s new.csv dangling");
  CHECK(scratch.run("elsa-wave --n 2 --history h.csv --dump d").status == 2);
  CHECK(read_file(scratch / "h.csv") == "old\n");
  scratch.ok("elsa-wave --n 2 --history link && elsa-wave --n 2 --history dangling");
  CHECK(is_symlink(scratch / "link"));
  CHECK(read_csv(scratch / "h.csv").size() == 2);
  CHECK(read_csv(scratch / "new.csv").size() == 2);
  // A link of the test's own stands in for /dev/stdout, which a fault here would replace.
  for (const char* way : {"", " | cat"}) {
    const std::string out = scratch.ok(fmt::format(
        "ln -sf /dev/fd/1 out; echo first; elsa-wave --n 2 --csv --history out{}", way));
    CHECK(out.starts_with("first\n" + read_file(scratch / "h.csv") + "test,"));
  }
}

TEST_CASE("a second run is kept out by a lock on a file") {
  const HardCase c("hangup-loses-steps");
  const std::string out = c.scratch.ok(
      "elsa run c.toml --no-pictures" + after_some_steps +
      "elsa run c.toml --resume 2>&1; flock -n c-out/.elsa-lock true || echo held; kill $!; wait");
  check_says(out, "another run is writing");
  check_says(out, "held");
}

#ifdef __linux__
TEST_CASE("the bytes that a run writes grow only as its output times do") {
  const HardCase c("output-times-growth");
  const auto bytes = [&](int frames) {  // the shell's count takes in those of its children
    return std::stod(c.scratch.ok(fmt::format(
        "elsa run c.toml --no-pictures --overwrite --set time.step=1/{0} --set output.every=1/{0} "
        ">/dev/null 2>&1; sed -n 's/wchar: //p' /proc/$$/io",
        frames)));
  };
  CHECK(bytes(1200) < 5 * bytes(300));
  check_says(read_file(c.scratch / "c-out/fields.pvd"), "fields-1200.vtu");
}
#endif
