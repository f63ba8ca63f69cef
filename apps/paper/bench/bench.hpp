// `make bench`: speed and memory. Each run is a process of its own, and they go one at a time.
#pragma once

#include <functional>

#include "apps/base/csv.hpp"
#include "apps/base/text.hpp"

namespace elsa {

/// Makes one run, and returns its row.
using BenchJob = std::function<Record()>;

/// What the parts share.
struct Bench {
  Path programs;
  Path folder;
  int freefem_steps;

  /// The row that "elsa-COMMAND --csv" prints, with the seconds of the whole process as "wall".
  /// Throws std::runtime_error if the run fails.
  [[nodiscard]] Record elsa(const std::string& command) const;
  [[nodiscard]] BenchJob job(const std::string& command) const {
    return [this, command] { return elsa(command); };
  }
};

/// Runs the chosen parts, or all if there are none. Prints as it goes, and writes bench.md.
void run_bench(const Bench& bench, const std::vector<std::string>& chosen);

inline const std::string structured_wave = "wave --mesh structured --b0 1,1";

/// For each job, its run of median "wall", with the times of the "fastest" and the "slowest". The
/// jobs alternate, so that a busy minute hits all alike.
Table in_turn(const std::vector<BenchJob>& jobs, int rounds);

std::string seconds(double value);
std::string megabytes(const Record& run);
double iterates(const Record& run);

// Each part returns Markdown.
std::string bench_peers(const Bench& bench);
std::string bench_split(const Bench& bench);
std::string bench_schemes(const Bench& bench);
std::string bench_ratios(const Bench& bench);
std::string bench_scaling(const Bench& bench);
std::string bench_large(const Bench& bench);
std::string bench_adaptive(const Bench& bench);
std::string bench_busy(const Bench& bench);
std::string bench_pages(const Bench& bench);
std::string bench_build(const Bench& bench);

}  // namespace elsa
