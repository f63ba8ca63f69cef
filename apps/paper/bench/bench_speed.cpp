// The parts of the bench that say how long a user waits for a run, a page or the build, and why.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <future>
#include <thread>

#include "apps/base/files.hpp"
#include "apps/base/memory.hpp"
#include "apps/base/process.hpp"
#include "apps/base/program.hpp"
#include "apps/paper/bench/bench.hpp"
#include "apps/store/folder.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

/// Bytes a second that each of two threads can read from memory at once.
double memory_bandwidth() {
  constexpr Eigen::Index floats = 50'000'000;
  std::array<double, 2> best{};
  std::array<Eigen::VectorXf, 2> data;
  run_both([&](int i) { data[i].setOnes(floats); });
  for (int repeat = 0; repeat < 10; ++repeat) {
    run_both([&](int i) {
      const double start = seconds_since_start();
      // Several streams at once, since one leaves the memory waiting for the additions.
      const auto quarter = [&](int k) { return data[i].segment(k * floats / 4, floats / 4); };
      data[i][0] = (quarter(0) + quarter(1) + quarter(2) + quarter(3)).sum();
      best[i] = std::max(best[i], sizeof(float) * floats / (seconds_since_start() - start));
    });
  }
  return (best[0] + best[1]) / 2;
}

std::string bandwidth_remark(const Record& run) {
  const double speed = run.number("triangular_bytes") / run.number("seconds_triangular");
  const double limit = memory_bandwidth();
  return fmt::format(
      "At n = {} a triangular solve reads {:.0f} MB, at {:.1f} GB/s on each thread. That is "
      "{:.0f}% of the {:.1f} GB/s at which each of two threads can sum an array of 200 MB.\n",
      run.text("n"), run.number("triangular_bytes") / run.number("triangular_solves") / 1e6,
      speed / 1e9, 100 * speed / limit, limit / 1e9);
}

/// What `elsa run` would expect the run to need.
std::string estimated_megabytes(const Record& run) {
  return fmt::format("{:.0f} MB", estimate_memory(run.number("triangles"), {}) / 1e6);
}

/// Where a run's time went. `alone` is its time on one thread.
std::vector<std::string> split_row(const Record& run, double alone) {
  const double wall = run.number("wall");
  std::vector<std::string> cells{
      run.text("solver"),
      run.text("threads"),
      seconds(wall),
      fmt::format("{:.3g} to {}", run.number("fastest"), seconds(run.number("slowest"))),
      run.number("threads") == 1 ? "" : fmt::format("{:.2f}", alone / wall),
      fmt::format("{}", iterates(run)),
      run.text("factorizations"),
      run.text("triangular_solves")};
  double rest = 1;
  for (const char* name :
       {"seconds_assembly", "seconds_factorising", "seconds_triangular", "seconds_residuals"}) {
    const double share = run.number(name) / (wall * run.number("threads"));
    cells.push_back(fmt::format("{:.0f}%", 100 * share));
    rest -= share;
  }
  cells.push_back(fmt::format("{:.0f}%", 100 * rest));
  return cells;
}

/// As "wall", the mean seconds of two copies that run side by side.
Record two_at_once(const BenchJob& job) {
  std::future<Record> other = std::async(std::launch::async, job);
  const double one = job().number("wall");
  return Record().add("wall", (one + other.get().number("wall")) / 2);
}

void spin(const std::stop_token& token) {
  while (!token.stop_requested()) continue;
}

double seconds_of(const std::vector<std::string>& words) {
  const ProcessResult result = run_process(words);
  if (!result.succeeded) throw std::runtime_error(fmt::format("{} failed", fmt::join(words, " ")));
  return result.seconds;
}

double page_megabytes(const Path& folder) {
  auto bytes = file_size(folder / "index.html");
  for (const auto& entry : std::filesystem::directory_iterator(folder / picture_folder))
    bytes += entry.file_size();
  return static_cast<double>(bytes) / 1e6;
}

}  // namespace

std::string bench_split(const Bench& bench) {
  const std::string command = structured_wave + " --n 64 --solver ";
  const auto job = [&](const char* flags) { return bench.job(command + flags); };
  const auto copies = [&] { return two_at_once(job("reuse --threads 1")); };
  const Table direct = in_turn({job("direct --threads 1"), job("direct --threads 2")}, 1);
  const Table reuse = in_turn({job("reuse --threads 1"), job("reuse --threads 2"), copies}, 5);

  TextTable table{{"solver", "threads", "time", "range", "gain from two", "iterates",
                   "factorisations", "solves", "assembly", "factorising", "triangular", "residuals",
                   "the rest"}};
  for (const Table& runs : {direct, reuse}) {
    for (const int i : {0, 1}) table.rows.push_back(split_row(runs[i], runs[0].number("wall")));
  }
  return fmt::format(
      "### Where the gain comes from\n\nThe wave at n = 64, on one thread and on two in turn. "
      "`direct` runs once, and the times of `reuse` are medians of five. The shares are "
      "of all the threads' time, so the rest holds waiting, besides norms and errors.\n\n{}\nTwo "
      "separate one-thread runs of `reuse`, side by side, took {} each. So when nothing is shared "
      "and neither waits, this machine's second core gives {:.2f}.\n\n{}",
      to_markdown(table), seconds(reuse[2].number("wall")),
      2 * reuse[0].number("wall") / reuse[2].number("wall"), bandwidth_remark(reuse[1]));
}

std::string bench_scaling(const Bench& bench) {
  TextTable table{{"n", "unknowns a field", "steps", "time", "per iterate", "memory", "estimate"}};
  Table runs;
  for (const char* flags : {" --n 40", " --n 40 --steps 640", " --n 128"}) {
    const Record& run = runs.emplace_back(bench.elsa(structured_wave + flags));
    table.rows.push_back({run.text("n"), run.text("unknowns"), run.text("steps"),
                          seconds(run.number("wall")), seconds(run.number("wall") / iterates(run)),
                          megabytes(run), estimated_megabytes(run)});
  }
  const auto growth = [&](const std::string& name) {
    return runs[2].number(name) / runs[0].number(name);
  };
  return fmt::format(
      "### Growth with n\n\n{}\nFrom n = 40 to 128 the unknowns grow {:.1f}-fold, the time per "
      "iterate {:.1f}-fold and the memory {:.1f}-fold.\n{}",
      to_markdown(table), growth("unknowns"),
      growth("wall") * iterates(runs[0]) / iterates(runs[2]), growth("peak_bytes"),
      bandwidth_remark(runs[2]));
}

std::string bench_busy(const Bench& bench) {
  TextTable table{{"busy loops", "n", "one thread", "two threads", "default", "default over one"}};
  for (const int loops : {0, 1, 4}) {
    std::vector<std::jthread> busy(loops);
    for (std::jthread& thread : busy) thread = std::jthread(spin);
    for (const int n : {8, 32}) {
      const auto job = [&](const char* flag) {
        return bench.job(fmt::format("wave --n {}{}", n, flag));
      };
      const Table runs =
          in_turn({job(" --threads 1"), job(" --threads 2"), job("")}, n == 8 ? 31 : 3);
      std::vector<std::string>& row =
          table.rows.emplace_back(std::vector{std::to_string(loops), std::to_string(n)});
      for (const Record& run : runs) row.push_back(seconds(run.number("wall")));
      row.push_back(fmt::format("{:.2f}", runs[2].number("wall") / runs[0].number("wall")));
    }
  }
  return "### On busy cores\n\nThe wave beside other programs that never rest. Medians of "
         "three runs, but of 31\nfor the tiny one, whose time on busy cores varies twofold.\n\n" +
         to_markdown(table);
}

std::string bench_large(const Bench& bench) {
  try {
    const Record run = bench.elsa(structured_wave + " --n 400 --stop-after 2");
    return fmt::format(
        "### A large mesh\n\nTwo steps at n = 400, with {} unknowns a field, took {} and {}. The "
        "estimate was {}.\n",
        run.text("unknowns"), seconds(run.number("wall")), megabytes(run),
        estimated_megabytes(run));
  } catch (const std::runtime_error&) {
    return "### A large mesh\n\nTwo steps at n = 400 did not run on this machine.\n";
  }
}

std::string bench_build(const Bench& bench) {
  unsetenv("MAKEFLAGS");  // this is a build of its own
  const Path scratch = bench.folder / "scratch";
  remove_all(scratch);
  const std::string where = "BUILD=" + scratch.string();
  const double tables = seconds_of({"make", "tables", "N=32", where});
  const double rest = seconds_of({"make", where});
  remove(scratch / "obj/mhd/forms.o");
  const double again = seconds_of({"make", where});
  remove_all(scratch);
  return fmt::format(
      "### Building\n\nFrom a clean tree `make tables N=32` took {}. `make` then took {} for the "
      "other programs. Compiling `mhd/forms.cpp` again and linking them all took {}.\n",
      seconds(tables), seconds(rest), seconds(again));
}

std::string bench_pages(const Bench& bench) {
  const Path elsa = bench.programs / "elsa";
  const Path out = bench.folder / "run";
  TextTable table{{"example", "no pictures", "with its page", "allowed", "size of the page"}};
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("examples/")) continue;
    const Path file = bench.folder / Path(path).filename();
    write_file(file, text);
    const double bare =
        seconds_of({elsa, "run", file, "--overwrite", "--out", out, "--no-pictures"});
    const double with_page = seconds_of({elsa, "run", file, "--overwrite", "--out", out});
    table.rows.push_back({file.stem(), seconds(bare), seconds(with_page), seconds(1.25 * bare + 1),
                          fmt::format("{:.1f} MB", page_megabytes(out))});
  }
  return "### What a page costs\n\nEach example once without pictures and once with. It may take a "
         "quarter longer, and one second.\n\n" +
         to_markdown(table);
}

}  // namespace elsa
