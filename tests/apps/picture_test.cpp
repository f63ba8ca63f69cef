// A run's page as a file, and `elsa picture`. tests/page/ has the page in a browser.
#include <fmt/format.h>

#include "apps/store/stored_run.hpp"
#include "tests/apps/commands.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

const std::string run_known = "elsa run \"$ELSA/tests/data/known-fields.toml\" --out o ";

std::pair<int, int> size_of_png(const Path& file) {
  const std::string bytes = read_file(file);
  const auto number = [&](int at) {
    return 256 * static_cast<unsigned char>(bytes.at(at)) +
           static_cast<unsigned char>(bytes.at(at + 1));
  };
  return {number(18), number(22)};
}

}  // namespace

TEST_CASE("a page leads with the physics, and its diagnostics come last") {
  const Scratch scratch;
  scratch.ok(run_known + "--set 'expect=[{column = \"time\", at_most = 1}]'");
  const std::string page = read_file(scratch / "o/index.html");
  std::size_t at = page.find("<main");
  for (const char* part :
       {"&#60;img src=x", "&#60;b&#62;this", "Pm = 2", "a = 3", ">ok<", "class=\"viewer\"",
        "line-1-u.pdf", "history-kinetic.csv", "probes-p.svg", "history-iterations.svg"}) {
    INFO(std::string(part));
    at = page.find(part, at);
    REQUIRE(at != std::string::npos);
  }
  scratch.ok("elsa run o/case-as-run.toml --out again --no-pictures");
  CHECK(read_file(scratch / "again/case-as-run.toml") == read_file(scratch / "o/case-as-run.toml"));
  check_says(read_file(scratch / "again/index.html"), "<p>The elements hold");
}

TEST_CASE("a long film is thinned, keeps its end, and needs no more files than it shows") {
  const Scratch scratch;
  scratch.ok(run_known + "--set output.every=0.01 && " + run_known +
             "--set output.every=0.01 --set time.end=4.01 --resume");
  const std::string film = read_file(scratch / "o/elsa-pictures/film.js");
  check_says(film, R"("outputTimes": 402)");
  check_says(film, R"("time": "4.01")");
  CHECK(scratch.ok("ls o/elsa-pictures | grep -c frame-") == "102\n");
}

TEST_CASE("the frames and the plots of a late run tell its times apart") {
  const HardCase c("plots-late-start");
  c.scratch.ok("elsa run c.toml");
  for (const char* t : {"\"1000000\"", "\"1000000.5\"", "\"1000001\""})
    check_says(read_file(c.scratch / "c-out/elsa-pictures/film.js"), t);
}

TEST_CASE("a stored frame reads back as it was written, and a damaged one is named") {
  const Scratch scratch;
  scratch.ok(stored + "--out o --set 'initial.u=[0, 0, \"x\"]'");
  Run run(read_case(scratch / "o/case-as-run.toml"));
  while (!run.is_finished()) run.step();

  const StoredRun stored_run(scratch / "o");
  const std::size_t last = stored_run.times().size() - 1;
  CHECK(stored_run.status() == Status::finished);
  CHECK(stored_run.solution(last).z == run.solution().z);
  CHECK(stored_run.solution(last).pressure.isApprox(run.solution().pressure, 1e-14));
  const Path file = scratch / "o" / frame_file(last);
  const std::string text = read_file(file);
  for (const std::size_t length : {0UL, 100UL, text.find("z_minus") + 100}) {
    write_file(file, text.substr(0, length));
    check_says(refusal([&] { return stored_run.solution(last); }),
               frame_file(last) + " is damaged");
  }
}

TEST_CASE("a run is drawn where its solve would not fit, and without its checkpoint") {
  const Scratch scratch;
  write_file(scratch / "c.toml", R"(
mesh = {rectangle = [0, 0, 1, 1], cells = [40, 40]}
physics = {nu = 1, nu_m = 1}
forcing = {u = [0, 0, 1]}
steady = {}
)");
  scratch.ok(elsa_run + "c.toml");
  const std::string little_memory = "ulimit -d 700000; ";
#ifndef ELSA_SANITIZE
  check_says(scratch.run(little_memory + elsa_run + "c.toml --out other").err, "GB of memory");
  scratch.ok(little_memory + "elsa picture c-out --field uz --out a.png");
#endif
  scratch.ok(
      "elsa picture c-out --out b.png; rm c-out/checkpoint.elsa; elsa picture c-out --out c.png; "
      "cmp b.png c.png");
}

TEST_CASE("a picture has the size, the time and the field that were asked for") {
  const Scratch scratch;
  scratch.ok(run_known + "--no-pictures");
  const auto picture = [&](const std::string& flags) {
    scratch.ok("elsa picture o --out p.png " + flags);
    return read_file(scratch / "p.png");
  };
  picture("--width 1001 --height 333");
  CHECK(size_of_png(scratch / "p.png") == std::pair(1001, 333));
  const std::string last = picture("--width 400");
  CHECK(size_of_png(scratch / "p.png").first == 400);
  CHECK(picture("--width 400 --field u --time 0.95") == last);
  for (const char* other : {"--time 0.2", "--field 'a*ux*x'", "--range -1,9", "--box 0,0,1,0.5",
                            "--lines none", "--field z+"})
    CHECK(picture(fmt::format("--width 400 {}", other)) != last);
  scratch.ok("elsa picture o --field 'log(x - 1)' --out 'a b/p.PDF'");
  CHECK(read_file(scratch / "a b/p.PDF").starts_with("%PDF"));
}

TEST_CASE("a picture that cannot be made gets a message that names the cause") {
  const Scratch scratch;
  scratch.ok(run_known + "--no-pictures");
  const std::vector<std::pair<std::string, std::string>> refused{
      {"o --out p.jpg", ".png or .pdf"},
      {". --out p.png", "not the folder of a run"},
      {"o --out p.png --field sped", "Did you mean \"speed\""},
      {"o --out p.png --field '2*curent'", "Did you mean \"current\""},
      {"o --out p.png --time 3", "t = 0 to 1"},
      {"o --out p.png --time 0,5", "decimal point"},
      {"o --out p.png --time 0 --field p", "no value at the start"},
      {"o --out p.png --range 2,1", "lower value first"},
      {"o --out p.png --box 5,5,6,6", "outside the mesh"},
      {"o --out p.png --width 100000", "100 to 8192"},
      {"o --out p.gif --time 1", "all times"}};
  for (const auto& [flags, reason] : refused) {
    const Outcome outcome = scratch.run("elsa picture " + flags);
    CHECK(outcome.status == 2);
    check_says(outcome.err, reason);
  }
  const Outcome without = scratch.run(
      "mkdir bin && ln -s \"$(command -v sh)\" \"$(command -v elsa)\" bin && PATH=bin "
      "AUTO_INSTALL=no elsa picture o --out p.mp4");
  CHECK(without.status == 1);
  check_says(without.err, "Missing packages: ffmpeg");
  CHECK(scratch.ok("ls") == "bin\no\n");
}
