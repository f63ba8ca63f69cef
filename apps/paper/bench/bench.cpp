#include "apps/paper/bench/bench.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/base/process.hpp"
#include "apps/paper/tables/tables.hpp"

namespace elsa {

Record Bench::elsa(const std::string& command) const {
  std::vector<std::string> words = split(command + " --csv", ' ');
  words[0] = (programs / ("elsa-" + words[0])).string();
  fmt::print(stderr, "elsa-{}\n", command);
  const ProcessResult result = run_process(words);
  if (!result.succeeded) throw std::runtime_error("elsa-" + command + " failed");
  return parse_csv(result.output).at(0).add("wall", result.seconds);
}

Table in_turn(const std::vector<BenchJob>& jobs, int rounds) {
  std::vector<Table> runs(jobs.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < jobs.size(); ++i) runs[i].push_back(jobs[i]());
  }
  Table medians;
  for (Table& repeats : runs) {
    std::ranges::sort(repeats, {}, [](const Record& run) { return run.number("wall"); });
    medians.push_back(repeats[rounds / 2]);
    medians.back().add("fastest", repeats.front().number("wall"));
    medians.back().add("slowest", repeats.back().number("wall"));
  }
  return medians;
}

std::string seconds(double value) {
  return value < 100 ? fmt::format("{:.3g} s", value) : fmt::format("{:.0f} s", value);
}
std::string megabytes(const Record& run) {
  return fmt::format("{:.0f} MB", run.number("peak_bytes") / 1e6);
}
double iterates(const Record& run) {
  return std::round(run.number("iterations") * run.number("steps"));
}

void run_bench(const Bench& bench, const std::vector<std::string>& chosen) {
  const std::vector<std::pair<std::string, std::string (*)(const Bench&)>> parts{
      {"build", bench_build},     {"freefem", bench_peers},     {"split", bench_split},
      {"schemes", bench_schemes}, {"ratios", bench_ratios},     {"scaling", bench_scaling},
      {"large", bench_large},     {"adaptive", bench_adaptive}, {"busy", bench_busy},
      {"pages", bench_pages}};
  std::vector<std::string> known;
  known.reserve(parts.size());
  for (const auto& [name, part] : parts) known.push_back(name);
  for (const std::string& name : chosen) {
    if (std::ranges::count(known, name) == 0) {
      throw std::invalid_argument(
          fmt::format("there is no part {}. {}", in_quotes(name), suggestion(name, known)));
    }
  }
  make_folder(bench.folder);
  std::string all = fmt::format("This machine: {}.\n\n", describe_machine());
  fmt::print("{}", all);
  for (const auto& [name, part] : parts) {
    if (!chosen.empty() && std::ranges::count(chosen, name) == 0) continue;
    const std::string text = part(bench) + '\n';
    fmt::print("{}", text);
    std::fflush(stdout);
    write_file(bench.folder / "bench.md", all += text);
  }
}

}  // namespace elsa
