// The parts of the bench that say how fast Elsa is, and why.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "apps/common/memory.hpp"
#include "apps/common/process.hpp"
#include "apps/common/program.hpp"
#include "apps/common/text.hpp"
#include "apps/common/text_table.hpp"
#include "apps/report/bench.hpp"
#include "fem/threads.hpp"

namespace elsa {
namespace {

const std::string wave = "wave --mesh structured --b0 1,1";

/// data/pim.edp prints "steps S iterations I whole PLUS MINUS …".
Record run_freefem(const std::string& flags) {
  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // as Elsa has it; more make UMFPACK slower
  const std::string command = "FreeFem++-nw -v 0 data/pim.edp " + flags;
  fmt::print(stderr, "{}\n", command);
  const ProcessResult result = run_process(split(command, ' '));
  const std::size_t start = result.output.rfind("steps ");
  if (!result.succeeded || start == std::string::npos)
    throw std::runtime_error("FreeFem++ failed: " + result.output);
  const std::vector<std::string> words =
      split(replace_all(result.output.substr(start), "\n", " "), ' ');
  Record run;
  run.add("iterates", words.at(3)).add("error_plus", words.at(5)).add("error_minus", words.at(6));
  return run.add("wall", result.seconds).add("peak_bytes", result.peak_bytes);
}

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

}  // namespace

std::string bench_freefem(const Bench& bench) {
  const int steps = bench.options.freefem_steps;
  TextTable table{{"test, n = 64", "program", "time", "speed-up", "memory", "iterates", "error z⁺",
                   "error z⁻"}};
  for (const auto& [ours, theirs] : {std::pair<std::string, std::string>{wave, "-bx 1 -by 1"},
                                     {"hartmann --b0 0,1", "-hartmann -by 1 -average"}}) {
    const Record freefem = run_freefem(fmt::format("{} -n 64 -steps {}", theirs, steps));
    const std::string command = ours + " --n 64";
    const Record whole = in_turn({[&] { return bench.elsa(command); }}, 9)[0];
    const Record same =
        steps < 64 ? bench.elsa(fmt::format("{} --stop-after {}", command, steps)) : whole;
    const double baseline = freefem.number("wall") * iterates(whole) / iterates(same);
    const auto add = [&](const std::string& program, double time, const Record& run, double count) {
      table.rows.push_back({whole.text("test"), program, seconds(time),
                            fmt::format("{:.1f}", baseline / time), megabytes(run),
                            fmt::format("{}", count),
                            fmt::format("{:.6e}", run.number("error_plus")),
                            fmt::format("{:.6e}", run.number("error_minus"))});
    };
    add("FreeFem++", baseline, freefem, freefem.number("iterates"));
    add("Elsa", whole.number("wall"), same, iterates(same));
  }
  return fmt::format(
      "### Beside FreeFem++\n\nWhole processes, on the same structured mesh. Elsa's time is the "
      "median of nine. {}\n\n{}",
      steps < 64
          ? fmt::format(
                "FreeFem++ took only {} steps, and its time is scaled by iterates. The iterates "
                "and the errors are those of these steps.",
                steps)
          : "FreeFem++ took every step.",
      to_markdown(table));
}

std::string bench_split(const Bench& bench) {
  const std::string command = wave + " --n 64 --solver ";
  const auto job = [&](const std::string& flags) {
    return [&, flags] { return bench.elsa(command + flags); };
  };
  const auto copies = [&] {
    return Record().add("wall", bench.two_at_once(command + "reuse --threads 1"));
  };
  const Table direct = in_turn({job("direct --threads 1"), job("direct --threads 2")}, 3);
  const Table reuse = in_turn({job("reuse --threads 1"), job("reuse --threads 2"), copies}, 15);

  TextTable table{{"solver", "threads", "time", "range", "gain from two", "iterates",
                   "factorisations", "solves", "assembly", "factorising", "triangular", "residuals",
                   "the rest"}};
  for (const Table& runs : {direct, reuse}) {
    for (const int i : {0, 1}) table.rows.push_back(split_row(runs[i], runs[0].number("wall")));
  }
  return fmt::format(
      "### Where the gain comes from\n\nThe wave at n = 64, on one thread and on two in turn. "
      "Times are medians: of three runs with `direct`, and of fifteen with `reuse`. The shares are "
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
    const Record& run = runs.emplace_back(bench.elsa(wave + flags));
    table.rows.push_back(
        {run.text("n"), run.text("unknowns"), run.text("steps"), seconds(run.number("wall")),
         seconds(run.number("wall") / iterates(run)), megabytes(run),
         fmt::format(
             "{:.0f} MB",
             estimate_memory(run.number("triangles"), {}, Elements::taylor_hood, 2) / 1e6)});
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

std::string bench_large(const Bench& bench) {
  const std::optional<Record> run = bench.attempt(wave + " --n 400 --stop-after 2");
  if (!run) return "### A large mesh\n\nTwo steps at n = 400 did not run on this machine.\n";
  return fmt::format(
      "### A large mesh\n\nTwo steps at n = 400, with {} unknowns a field, took {} and {}. The "
      "estimate was {:.0f} MB.\n",
      run->text("unknowns"), seconds(run->number("wall")), megabytes(*run),
      estimate_memory(run->number("triangles"), {}, Elements::taylor_hood, 2) / 1e6);
}

std::string bench_build(const Bench& bench) {
  const Path scratch = bench.folder / "scratch";
  remove_all(scratch);
  unsetenv("MAKEFLAGS");  // these are builds of their own
  const std::string where = "BUILD=" + scratch.string();
  const ProcessResult clean = run_process({"make", where});
  remove(scratch / "obj/mhd/forms.o");
  const ProcessResult again = run_process({"make", where});
  remove_all(scratch);
  if (!clean.succeeded || !again.succeeded) throw std::runtime_error("make failed");
  return fmt::format(
      "### Building\n\nA clean `make` took {}. Compiling `mhd/forms.cpp` again and linking took "
      "{}.\n",
      seconds(clean.seconds), seconds(again.seconds));
}

}  // namespace elsa
