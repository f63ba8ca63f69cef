#include "fem/machine/profile.hpp"

#include <array>
#include <atomic>

namespace elsa {
namespace {

std::array<std::atomic<std::int64_t>, 4> nanoseconds;
thread_local Stopwatch* innermost = nullptr;

std::atomic<std::int64_t>& total(Activity activity) {
  return nanoseconds[static_cast<std::size_t>(activity)];
}

}  // namespace

Stopwatch::Stopwatch(Activity activity)
    : activity_(activity), outer_(innermost), start_(std::chrono::steady_clock::now()) {
  innermost = this;
}

Stopwatch::~Stopwatch() {
  const std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start_;
  total(activity_) += elapsed.count();
  if (outer_ != nullptr) total(outer_->activity_) -= elapsed.count();
  innermost = outer_;
}

double seconds_spent(Activity activity) { return 1e-9 * static_cast<double>(total(activity)); }

}  // namespace elsa
