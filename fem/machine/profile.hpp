// Where the time goes. Nothing is ever decided from these figures.
#pragma once

#include <chrono>
#include <cstdint>

namespace elsa {

enum class Activity : std::uint8_t { assembly, factorising, triangular_solves, residuals };

/// Charges its lifetime to an activity, less that of the stopwatches started inside it.
class Stopwatch {
 public:
  explicit Stopwatch(Activity activity);
  ~Stopwatch();
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

 private:
  Activity activity_;
  Stopwatch* outer_;
  std::chrono::steady_clock::time_point start_;
};

/// Since the program began, summed over the threads.
double seconds_spent(Activity activity);

}  // namespace elsa
