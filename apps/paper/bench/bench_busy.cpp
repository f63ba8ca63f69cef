// The part of the bench that shares its cores with other work.
#include <fmt/format.h>

#include <atomic>
#include <future>

#include "apps/base/text_table.hpp"
#include "apps/paper/bench/bench.hpp"

namespace elsa {
namespace {

/// Threads that spin for as long as this lives.
class BusyLoops {
 public:
  explicit BusyLoops(int count) {
    for (int i = 0; i < count; ++i) {
      loops_.push_back(std::async(std::launch::async, [this] {
        while (!stop_) continue;
      }));
    }
  }
  ~BusyLoops() { stop_ = true; }
  BusyLoops(const BusyLoops&) = delete;
  BusyLoops& operator=(const BusyLoops&) = delete;

 private:
  std::atomic<bool> stop_ = false;
  std::vector<std::future<void>> loops_;
};

}  // namespace

std::string bench_busy(const Bench& bench) {
  TextTable table{{"busy loops", "n", "one thread", "two threads", "default", "default over one"}};
  for (const int loops : {0, 1, 4}) {
    const BusyLoops busy(loops);
    for (const int n : {8, 32}) {
      const auto job = [&](const char* flag) -> std::function<Record()> {
        return [&bench, command = fmt::format("wave --n {}{}", n, flag)] {
          return bench.elsa(command);
        };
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

}  // namespace elsa
