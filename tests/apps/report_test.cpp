// elsa-report, on small runs of the kinds that make gives it.
#include <fmt/format.h>

#include <algorithm>

#include "apps/base/text.hpp"
#include "apps/paper/tables/tables.hpp"
#include "apps/paper/theorems/experiments.hpp"
#include "tests/apps/records.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// From the first `start` up to the next `end`.
std::string passage_of(const std::string& text, const std::string& start, const std::string& end) {
  const std::size_t first = text.find(start);
  INFO("expected: ", start, "\nin: ", text);
  REQUIRE(first != std::string::npos);
  return text.substr(first, text.find(end, first + start.size()) - first);
}

/// The cells of the first row of a Markdown table that begins with this name.
std::vector<std::string> cells_named(const std::string& markdown, const std::string& name) {
  std::vector<std::string> cells = split(passage_of(markdown, " " + name + " |", "\n"), '|');
  std::ranges::transform(cells, cells.begin(), trimmed);
  return cells;
}

/// Each picture that the page shows must be there. Returns how many there are.
int count_pictures(const Path& folder) {
  const std::vector<std::string> pieces = split(read_file(folder / "index.html"), '"');
  int count = 0;
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    if (!pieces[i - 1].ends_with("<img src=")) continue;
    CAPTURE(pieces[i]);
    CHECK(exists(folder / pieces[i]));
    ++count;
  }
  return count;
}

/// The runs of apps/paper/paper.mk, under the same names and on coarser meshes.
void make_runs_for_figures(const Scratch& scratch) {
  const auto with_history = [&](const std::string& name, const std::string& command) {
    scratch.ok(fmt::format("{1} --threads 1 --csv --history {0}.history > {0}.csv", name, command));
  };
  for (const Record& row : parse_csv(embedded("paper-tables.csv"))) {
    if (row.number("n") != 16) continue;
    with_history(run_name(row), fmt::format("elsa-{} --scheme {} --b0 {},{}", row.text("test"),
                                            row.text("scheme"), row.text("b0x"), row.text("b0y")));
  }
  for (const int m : {1, 10, 100, 1000}) {
    for (const char* scheme : {"pim", "bdf2"}) {
      with_history(fmt::format("long_{}_{}", scheme, m),
                   fmt::format("elsa-hartmann --n 8 --end 10 --scheme {} --b0 0,{}", scheme, m));
    }
  }
  for (const std::string pressure : {"printed", "linear"}) {
    const std::string lindberg = "elsa-lindberg --n 8 --pressure " + pressure;
    with_history("adaptive_" + pressure, lindberg);
    const std::size_t steps = read_csv(scratch / ("adaptive_" + pressure + ".history")).size();
    for (const char* boundary : {"averaged", "sampled"}) {
      with_history(fmt::format("constant_{}_{}", boundary, pressure),
                   fmt::format("{} --steps {} --boundary {}", lindberg, steps, boundary));
    }
  }
  for (const Experiment& experiment : all_experiments()) {
    scratch.ok(fmt::format("elsa-theorems {0} --n {1} --threads 1 --csv > theorem_{0}.csv",
                           experiment.name, experiment.name == "helicity" ? 6 : 4));
  }
}

void spoil_column(const Path& file, const std::string& name, double value) {
  Table table = read_csv(file);
  for (Record& row : table) row = with(row, name, value);
  write_file(file, to_csv(table));
}

/// The bench finds its programs on the PATH, and this one takes n = 4 for 32 and n = 8 for 64.
void shrink_program(const Scratch& scratch, const std::string& program) {
  make_folder(scratch / "small");
  write_file(scratch / "small" / program,
             fmt::format("#!/bin/sh\nexec {} --threads 1 $(echo \"$@\" | sed '{}')\n",
                         shell_word(build_folder() / "bin" / program),
                         "s/--n 32/--n 4/; s/--n 64/--n 8/"));
  scratch.ok("chmod +x small/" + program);
}

}  // namespace

TEST_CASE("the figures' verdicts come from the runs") {
  const Scratch scratch;
  make_runs_for_figures(scratch);
  const auto finding = [&](const std::string& title) {
    return passage_of(read_file(scratch / "out/findings.md"), "### " + title + "\n", "###");
  };
  const std::array titles{"PIM beside BDF2-AB2", "Hartmann flow to t = 10, M = 100",
                          "Lindberg: the iterations", "The energy balance closes"};

  const std::string printed = scratch.ok("elsa-report figures . . out --n 16");
  check_says(printed, "This is a coarse run, with n at most 16");
  check_says(printed, read_file(scratch / "out/findings.md"));
  for (const char* title : titles)  // the first is about fine meshes
    check_says(finding(title), title == titles[0] ? "Not judged in full." : "We agree.");
  check_says(read_file(scratch / "out/index.html"),
             "<a href=\"#The%20energy%20balance%20closes\">");
  check_says(read_file(scratch / "out/index.html"), "all 9 judged rows agree");
  CHECK(count_pictures(scratch / "out") > 40);

  const Record wave = read_csv(scratch / "wave_pim_1_1_16.csv").at(0);
  const double half = std::max(wave.number("half_error_plus"), wave.number("half_error_minus"));
  CHECK(std::stod(cells_named(finding(titles[0]), "(1,1)").at(3)) == near(half, 1e-3));
  const Record point = read_csv(scratch / "out/table-wave_pim_1_1_16.csv").at(0);
  CHECK(point.number("n") == 16);
  CHECK(point.number("largest L² error") == wave.number("half_error_plus"));

  spoil_column(scratch / "wave_pim_1_1_16.csv", "half_error_plus", 1);
  spoil_column(scratch / "long_pim_100.history", "energy_error", 1e9);
  spoil_column(scratch / "adaptive_printed.history", "iterations", 2);
  spoil_column(scratch / "theorem_balance.csv", "residual", 1e-6);
  scratch.ok("elsa-report figures . . out --n 16");
  for (const char* title : titles) check_says(finding(title), "We differ.");
  check_says(finding("Hartmann flow to t = 10, M = 1000"), "We agree.");
  check_says(read_file(scratch / "out/index.html"), "1 of 9 judged rows are OFF");

  const Outcome unfinished = scratch.run("elsa-report figures . . out --n 32");
  CHECK(unfinished.status == 2);
  check_says(unfinished.err, "_32.csv");
}

TEST_CASE("the gallery sets each run beside its expectations, and fails if one is missed") {
  const Scratch scratch;
  const std::string run = "elsa run \"$ELSA/data/examples/hartmann.toml\" --threads 1 ";
  scratch.ok(run + "--out hartmann");
  scratch.ok(run + "--out hartmann_coarse --set 'mesh.cells=[2,4]'");

  const std::string printed = scratch.ok("elsa-report gallery . hartmann");
  check_says(printed, read_file(scratch / "gallery.md"));
  const Table profile = last_rows(scratch / "hartmann/line-profile.csv");
  double error = 0;
  for (const Record& row : profile)
    error = std::max(error, std::abs(row.number("ux") - row.number("exact_ux")));
  const std::vector<std::string> cells = cells_named(printed, "hartmann");
  CHECK(cells.at(1) == "max of abs(ux - exact_ux) in line-profile");
  CHECK(std::stod(cells.at(2)) == near(error, 1e-2));
  CHECK(cells.at(4) == "ok");
  const std::string page = read_file(scratch / "index.html");
  check_says(page, "elsa example hartmann");
  check_says(page, "href=\"hartmann/index.html\"");
  check_says(page, "data-folder=\"hartmann/");

  const Outcome missed = scratch.run("elsa-report gallery . hartmann hartmann_coarse");
  CHECK(missed.status == 1);
  check_says(missed.err, "2 of 4 expected values missed");
  CHECK(cells_named(read_file(scratch / "gallery.md"), "hartmann").at(4) == "ok");
  CHECK(cells_named(read_file(scratch / "gallery.md"), "hartmann_coarse").at(4) == "missed");
  check_says(read_file(scratch / "index.html"), "<b class=\"bad\">missed</b>");

  CHECK(scratch.run("elsa-report gallery . absent").status == 2);
}

TEST_CASE("the bench reports what the programs that it runs print") {
  const Scratch scratch;
  for (const char* program : {"elsa-wave", "elsa-lindberg"}) shrink_program(scratch, program);
  const std::string bench =
      R"(PATH="$PWD/small:$PATH" PYTHONPATH="$ELSA/apps/paper" python3 -B -m bench out )";
  const std::string printed = scratch.ok(bench + "--part schemes --part adaptive");
  CHECK(read_file(scratch / "out/bench.md") == printed);
  CHECK(!contains(printed, "Building"));

  const auto own_run = [&](const std::string& command) {
    return parse_csv(scratch.ok(command + " --threads 1 --csv")).at(0);
  };
  for (const std::string scheme : {"pim", "monolithic", "bdf2"}) {
    CAPTURE(scheme);
    const Record run = own_run(
        "elsa-wave --mesh structured --b0 1,1 --boundary averaged --n 8 --scheme " + scheme);
    const std::vector<std::string> cells = cells_named(printed, scheme);
    CHECK(std::stod(cells.at(3)) == near(run.number("iterations"), 1e-2));
    CHECK(std::stod(cells.at(4)) ==
          near(std::max(run.number("error_plus"), run.number("error_minus")), 1e-2));
    CHECK(std::stod(cells.at(5)) > std::stod(cells.at(4)));  // on the coarser mesh
  }
  for (const std::string solver : {"direct", "reuse"}) {
    const Record run = own_run("elsa-lindberg --n 4 --solver " + solver);
    CHECK(cells_named(printed, solver).at(2) == run.text("steps"));
    CHECK(cells_named(printed, solver).at(5) == run.text("factorizations"));
  }

  const Outcome misspelt = scratch.run(bench + "--part scheme");
  CHECK(misspelt.status == 2);
  check_says(misspelt.err, "schemes");

  write_file(scratch / "small/elsa-wave", "#!/bin/sh\nexit 1\n");
  scratch.ok("chmod +x small/elsa-wave");
  const Outcome failed = scratch.run(bench + "--part schemes");
  CHECK(failed.status == 1);
  check_says(failed.err, "--scheme pim --n 32 --csv failed");
}
