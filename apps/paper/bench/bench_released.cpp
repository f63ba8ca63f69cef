// The parts of the bench that compare with the first release, which is built from git's history.
#include <fmt/format.h>

#include <cstdlib>

#include "apps/base/process.hpp"
#include "apps/base/text_table.hpp"
#include "apps/paper/bench/bench.hpp"

namespace elsa {
namespace {

const std::string release = "f3be9f6";

double time_make(std::vector<std::string> words, const Path& folder = ".") {
  unsetenv("MAKEFLAGS");  // these are builds of their own
  words.insert(words.begin(), "make");
  const ProcessResult result = run_process(words, folder);
  if (!result.succeeded) throw std::runtime_error("make failed in " + folder.string());
  return result.seconds;
}

Path released_source(const Bench& bench) {
  Path folder = bench.folder / release;
  if (exists(folder / "Makefile")) return folder;
  make_folder(folder);
  const Path archive = bench.folder / (release + ".tar");
  if (!run_process({"git", "archive", "--output", archive, release}).succeeded ||
      !run_process({"tar", "-xf", archive, "-C", folder}).succeeded) {
    throw std::runtime_error("this part needs a clone whose history has the commit " + release);
  }
  return folder;
}

/// While it lives, a program finds no other by its name.
class EmptyPath {
 public:
  EmptyPath() { setenv("PATH", "/nowhere", 1); }
  ~EmptyPath() { setenv("PATH", path_.c_str(), 1); }
  EmptyPath(const EmptyPath&) = delete;
  EmptyPath& operator=(const EmptyPath&) = delete;

 private:
  std::string path_ = std::getenv("PATH");
};

/// A row for the released run, and one for today's.
void add_pair(TextTable& table, const std::string& name, const Table& runs) {
  for (const int k : {0, 1}) {
    const Record& run = runs[k];
    table.rows.push_back(
        {name, k == 0 ? release : "this one", seconds(run.number("wall")),
         fmt::format("{:.3g} to {}", run.number("fastest"), seconds(run.number("slowest"))),
         k == 0 ? "" : fmt::format("{:.2f}", runs[0].number("wall") / run.number("wall")),
         megabytes(run), fmt::format("{}", run.number("iterates")),
         fmt::format("{:.6e}", run.number("result"))});
  }
}

Record wave_of(const Bench& version) {
  Record run = version.elsa(structured_wave + " --n 64");
  return run.add("iterates", iterates(run)).add("result", run.number("error_plus"));
}

Record vortex_of(const Bench& version, const Path& file, const std::vector<std::string>& flags) {
  Record run = version.run_case(file, flags);
  const Table history = read_csv(version.folder / "run/history.csv");
  double sum = 0;
  for (const Record& step : history) sum += step.maybe("iterations").value_or(0);
  return run.add("iterates", sum).add("result", history.back().number("kinetic"));
}

}  // namespace

std::string bench_build(const Bench& bench) {
  const Path old = released_source(bench);
  const Path scratch = bench.folder / "scratch";
  remove_all(old / "build");
  remove_all(scratch);
  const std::string where = "BUILD=" + scratch.string();
  const double released = time_make({"tables", "N=32"}, old);
  const double tables = time_make({"tables", "N=32", where});
  const double rest = time_make({where});
  remove(scratch / "obj/mhd/forms.o");
  const double again = time_make({where});
  remove_all(scratch);
  return fmt::format(
      "### Building\n\nFrom a clean tree `make tables N=32` took {}, which is {:.2f} of the {} "
      "that it took at commit {}. `make` then took {} for the other programs. Compiling "
      "`mhd/forms.cpp` again and linking them all took {}.\n",
      seconds(tables), tables / released, seconds(released), release, seconds(rest),
      seconds(again));
}

std::string bench_released(const Bench& bench) {
  const Path source = released_source(bench);
  time_make({}, source);
  const Bench old({.programs = source / "build/bin"}, source / "build");
  TextTable table{{"run", "version", "time", "range", "speed-up", "memory", "iterates", "result"}};
  add_pair(table, "wave, n = 64",
           in_turn({[&] { return wave_of(old); }, [&] { return wave_of(bench); }}, 9));

  const Path vortex = source / "data/examples/orszag-tang.toml";
  const std::string ends_only = "--set=output.every=1";
  const EmptyPath without_gnuplot;  // with which the release would draw
  for (const std::string scheme : {"pim", "monolithic"}) {
    const std::string choice = "--set=time.scheme=" + scheme;
    add_pair(
        table, "Orszag-Tang, " + scheme,
        in_turn({[&] { return vortex_of(old, vortex, {choice, ends_only}); },
                 [&] { return vortex_of(bench, vortex, {choice, ends_only, "--no-pictures"}); }},
                5));
  }
  return "### Beside the first release\n\nThe two versions run in turn, and the times are medians: "
         "of nine runs for the wave, and of five for Orszag-Tang. That goes through `elsa run`, "
         "and writes its fields only at the start and the end. Neither version draws pictures. "
         "The result is the wave's error in z⁺, and "
         "the vortex's last kinetic energy.\n\n" +
         to_markdown(table);
}

}  // namespace elsa
