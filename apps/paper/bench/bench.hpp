// `make bench`: speed and memory. Each run is a process of its own, and they go one at a time.
#pragma once

#include <functional>

#include "apps/base/csv.hpp"

namespace elsa {

struct BenchOptions {
  Path programs;
  std::vector<std::string> parts = {};  ///< all, if empty
  int freefem_steps = 64;
};

/// Prints as it goes, and writes bench.md.
void run_bench(const BenchOptions& options, const Path& folder);

inline const std::string structured_wave = "wave --mesh structured --b0 1,1";

/// What the parts share.
class Bench {
 public:
  Bench(BenchOptions options, Path folder)
      : options(std::move(options)), folder(std::move(folder)) {}

  /// The row that "elsa-COMMAND --csv" prints, with the seconds of the whole process as "wall".
  /// Nothing if the run fails.
  [[nodiscard]] std::optional<Record> attempt(const std::string& command) const;
  [[nodiscard]] Record elsa(const std::string& command) const;

  /// The mean seconds of two copies that run side by side.
  [[nodiscard]] double two_at_once(const std::string& command) const;

  BenchOptions options;
  Path folder;
};

/// For each job, its run of median "wall", with the times of the "fastest" and the "slowest". The
/// jobs alternate, so that a busy minute hits all alike.
Table in_turn(const std::vector<std::function<Record()>>& jobs, int rounds);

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
