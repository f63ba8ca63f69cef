#include "fem/machine/threads.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <ctime>
#include <exception>
#include <optional>

#include "fem/machine/pace.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace elsa {
namespace {

#ifndef _OPENMP
int omp_get_max_threads() { return 1; }
int omp_get_thread_num() { return 0; }
int omp_get_level() { return 0; }
void omp_set_num_threads(int /*count*/) {}
#endif

int chosen_threads = 0;  // none chosen

/// OpenMP's own count follows OMP_NUM_THREADS, and the cores that the process may use.
int default_threads() {
#ifndef ELSA_DEBUG
  return std::min(omp_get_max_threads(), 2);
#else
  return 1;
#endif
}

/// UMFPACK calls whichever BLAS the system provides, so OpenBLAS is looked for as the program runs.
template <class Function>
Function* find_in_blas(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

std::string obstacle_to_two_threads() {
#ifdef _OPENMP
  auto* const is_parallel = find_in_blas<int()>("openblas_get_parallel");
  if (is_parallel == nullptr || is_parallel() != 0) return "";
  return "the serial build of OpenBLAS gives wrong results on two threads (install "
         "libopenblas0-pthread)";
#else
  return "Elsa was built without OpenMP";
#endif
}

bool is_inside_a_job() { return omp_get_level() > 0; }

void run_side_by_side(const std::function<void(int)>& job) {
  std::array<std::exception_ptr, 2> errors;
  const auto guarded = [&](int i) {  // an exception must not leave an OpenMP section
    try {
      job(i);
    } catch (...) {
      errors[i] = std::current_exception();
    }
  };
  if (is_inside_a_job()) {
#pragma omp task shared(guarded)  // for the other thread, if it has finished its section
    guarded(1);
    guarded(0);
#pragma omp taskwait
  } else {
#pragma omp parallel sections num_threads(2)
    {
#pragma omp section
      guarded(0);
#pragma omp section
      guarded(1);
    }
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

thread_local bool is_alone = false;  // inside a pair of jobs that run_at_pace keeps on one thread

struct Alone {
  Alone() { is_alone = true; }
  ~Alone() { is_alone = false; }
};

/// The seconds for which the calling thread has had a core.
double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// The time since it was made, and how much of that its thread spent without a core.
class Interval {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] double lost() const { return seconds() - (thread_seconds() - worked_); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double worked_ = thread_seconds();
};

/// On two threads or on one, whichever the machine's other work allows. The result is the same.
void run_at_pace(const std::function<void(int)>& job) {
  thread_local internal::Pace pace;
  // The first long pair is a factorisation, which should not have to serve as the first look.
  thread_local std::optional<Interval> setting_up = Interval();
  if (setting_up && setting_up->seconds() > 0.02) {
    pace.record(setting_up->seconds(), setting_up->lost());
    setting_up.reset();
  }
  const Interval pair;
  std::array<double, 2> worked{};  // by each thread
  const auto timed = [&](int i) {
    const double before = thread_seconds();
    job(i);
    worked[thread_index()] += thread_seconds() - before;
  };
  if (pace.wants_two()) {
    run_side_by_side(timed);
  } else {
    const Alone alone;
    timed(0);
    timed(1);
  }
  // Undisturbed, the pair takes as long as its busier thread works.
  const double taken = pair.seconds();
  if (taken > 0.02) setting_up.reset();
  if (!setting_up) pace.record(taken, taken - std::ranges::max(worked));
}

}  // namespace

void run_both(const std::function<void(int)>& job) {
  if (thread_count() == 1 || is_alone) {
    job(0);
    job(1);
  } else if (chosen_threads == 2 || is_inside_a_job()) {
    run_side_by_side(job);
  } else {
    run_at_pace(job);
  }
}

int thread_count() {
  static const bool two_are_safe = obstacle_to_two_threads().empty();
  static const int by_default = default_threads();
  if (!two_are_safe) return 1;
  return chosen_threads > 0 ? chosen_threads : by_default;
}

std::string set_thread_count(int count) {
  chosen_threads = count > 1 ? 2 : 1;
  return count > 1 ? obstacle_to_two_threads() : "";
}

int thread_index() { return omp_get_thread_num() % 2; }

void prepare_blas() {
  const OneOpenMpThread restores_the_count;
  auto* const set_threads = find_in_blas<void(int)>("openblas_set_num_threads");
  if (set_threads != nullptr) set_threads(1);

  // OpenBLAS maps a buffer for each caller when it first needs one, and if memory has run out by
  // then it tries for ever. It keeps its buffers, so ask for both now.
  auto* const allocate = find_in_blas<void*(int)>("blas_memory_alloc");
  auto* const release = find_in_blas<void(void*)>("blas_memory_free");
  if (allocate == nullptr || release == nullptr) return;
  for (void* const buffer : {allocate(0), allocate(0)}) release(buffer);
}

OneOpenMpThread::OneOpenMpThread() : hosts_count_(omp_get_max_threads()) { omp_set_num_threads(1); }
OneOpenMpThread::~OneOpenMpThread() { omp_set_num_threads(hosts_count_); }

}  // namespace elsa
