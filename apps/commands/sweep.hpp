// The parts of `elsa sweep`: the values of its keys, its runs, and the search for a zero.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "apps/commands/commands.hpp"
#include "apps/store/verdicts.hpp"

namespace elsa {

/// One key of a case, and the values that a sweep gives it.
struct Variation {
  std::string key;
  std::vector<std::string> values;

  /// The last word of the key.
  [[nodiscard]] std::string name() const { return key.substr(key.rfind('.') + 1); }

  /// Such as Ha=10. It depends on nothing but the value, and means nothing to a shell.
  [[nodiscard]] std::string folder_for(const std::string& value) const;
};

constexpr std::size_t most_values = 1000;  ///< and runs

/// From KEY=A,B,C. A comma within brackets or quotes is part of a value.
Variation parse_variation(const std::string& text);

struct SweptRun {
  std::vector<std::string> values;   ///< of each key
  std::vector<std::string> numbers;  ///< the values, worked out if they are parameters' formulas
  std::string label;
  Path folder;
  bool is_finished = false;
  bool begins_again = false;
  double bytes = 0;  ///< that it needs, if it is still to be run
  std::string failure = {};
  std::vector<Judgement> verdicts = {};
};

struct Sweep {
  const Request& request;
  const SweepRequest& options;
  std::vector<Variation> variations;  ///< one or two
  Path folder;
  std::string title = {};
  std::string comment = {};
  std::vector<std::string> columns = {};  ///< to print
  std::vector<SweptRun> runs = {};
  std::vector<std::string> restart = {};  ///< the settings that start a run from the last one
  std::string finding = {};
  std::string failure = {};  ///< of the search for a zero
};

/// Prints what it has found, and writes sweep.csv and its page. Then it throws what has failed.
void report_sweep(Sweep& sweep);

struct Job {
  std::vector<std::string> command;
  Path log;  ///< gets both of its streams
  double bytes = 0;
  bool is_launched = false;  ///< by another program, which must get no signal but ours
};

struct Room {
  int jobs = 1;
  double bytes = 0;  ///< a job that needs more runs alone
};

/// Starts them in their order, and reports each as it ends. After an interrupt it asks those that
/// are running to stop, and starts no more.
void run_jobs(const std::vector<Job>& jobs, Room room,
              const std::function<void(std::size_t job, bool succeeded)>& report);

struct Evaluation {
  double x = 0;
  double value = 0;
};

/// From two points on either side of it, by false position with Anderson and Björck's weights, and
/// by bisection where that stalls. The root is a point that was evaluated, with nine digits. Throws
/// std::runtime_error if the function jumps across zero.
Evaluation find_root(const std::function<double(double)>& f, Evaluation a, Evaluation b);

}  // namespace elsa
