// The part of the bench that runs the same method in FreeFem++ and in FEniCSx.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "apps/base/process.hpp"
#include "apps/base/text.hpp"
#include "apps/paper/bench/bench.hpp"

namespace elsa {
namespace {

/// Runs a peer, whose last line begins with `first` and has each figure after its name.
Record run_peer(const std::string& command, const std::string& first) {
  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // as Elsa has it; more make a sparse LU slower
  fmt::print(stderr, "{}\n", command);
  const ProcessResult result = run_process(split(command, ' '));
  const std::size_t start = result.output.rfind(first + ' ');
  if (!result.succeeded || start == std::string::npos)
    throw std::runtime_error(command + " failed: " + result.output);
  const std::vector<std::string> words =
      split(replace_all(result.output.substr(start), "\n", " "), ' ');
  const auto after = [&](const std::string& name, int places = 1) {
    return words.at(std::ranges::find(words, name) - words.begin() + places);
  };
  Record run;
  run.add("iterates", after("iterations")).add("peak_bytes", result.peak_bytes);
  for (const auto& [name, key] : {std::pair{"whole", "error"}, {"half", "half_error"}}) {
    if (std::ranges::count(words, name) == 0) continue;
    run.add(key + std::string("_plus"), after(name));
    run.add(key + std::string("_minus"), after(name, 2));
  }
  return first == "seconds" ? run.add("wall", after(first)) : run.add("wall", result.seconds);
}

Record run_freefem(const std::string& flags) {
  return run_peer("FreeFem++-nw -v 0 data/pim.edp -n 64 " + flags, "steps");
}

/// Debian's FEniCSx is for Debian's Python, whichever comes first on the path.
Record run_fenicsx() {
  return run_peer(
      "mpirun --allow-run-as-root --oversubscribe -n 2 /usr/bin/python3 data/pim_fenicsx.py 64",
      "seconds");
}

}  // namespace

std::string bench_peers(const Bench& bench) {
  const int steps = bench.freefem_steps;
  TextTable table{{"test, n = 64", "program", "time", "over Elsa's", "memory", "iterates",
                   "error z⁺", "error z⁻"}};
  for (const auto& [ours, theirs] :
       {std::pair<std::string, std::string>{structured_wave, "-bx 1 -by 1"},
        {"hartmann --b0 0,1", "-hartmann -by 1 -average"}}) {
    const std::string command = ours + " --n 64";
    std::vector<BenchJob> jobs{bench.job(command)};
    if (ours == structured_wave) jobs.emplace_back(run_fenicsx);
    const Table runs = in_turn(jobs, 5);
    const Record& whole = runs[0];
    const std::string error = ours == structured_wave ? "half_error" : "error";  // as in the paper
    const auto add = [&](const std::string& program, const Record& run, double time, double count) {
      table.rows.push_back({whole.text("test"), program, seconds(time),
                            fmt::format("{:.1f}", time / whole.number("wall")),
                            megabytes(run) + (program == "FEniCSx" ? " each" : ""),
                            fmt::format("{}", count), run.shown(error + "_plus", "{:.6e}"),
                            run.shown(error + "_minus", "{:.6e}")});
    };
    add("Elsa", whole, whole.number("wall"), iterates(whole));
    if (runs.size() > 1)
      add("FEniCSx", runs[1], runs[1].number("wall"), runs[1].number("iterates"));

    const Record freefem = run_freefem(fmt::format("{} -steps {}", theirs, steps));
    const Record same =
        steps < 64 ? bench.elsa(fmt::format("{} --stop-after {}", command, steps)) : whole;
    add("FreeFem++", freefem, freefem.number("wall") * iterates(whole) / iterates(same),
        freefem.number("iterates"));
  }
  return fmt::format(
      "### Beside FreeFem++ and FEniCSx\n\nAll on the same structured mesh, with the errors that "
      "the paper prints. Elsa and FEniCSx run five times in turn, and their times are medians. "
      "That of FEniCSx leaves out imports and compiling, and the others are of whole processes. "
      "{}\n\n{}",
      steps < 64 ? fmt::format("FreeFem++ took only {} steps. Its iterates and errors are those of "
                               "these, and its time is scaled by iterates.",
                               steps)
                 : "FreeFem++ runs once, and takes every step.",
      to_markdown(table));
}

}  // namespace elsa
