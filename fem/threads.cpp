#include "fem/threads.hpp"

#include <dlfcn.h>

#include <array>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace elsa {
namespace {

#ifdef ELSA_DEBUG
int wanted_threads = 1;
#else
int wanted_threads = 2;
#endif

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

bool is_inside_a_job() {
#ifdef _OPENMP
  return omp_get_level() > 0;
#else
  return false;
#endif
}

}  // namespace

void run_both(const std::function<void(int)>& job) {
  if (thread_count() == 1) {
    job(0);
    job(1);
    return;
  }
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

int thread_count() {
  static const bool two_are_safe = obstacle_to_two_threads().empty();
  return two_are_safe ? wanted_threads : 1;
}

std::string set_thread_count(int count) {
  wanted_threads = count > 1 ? 2 : 1;
  return count > 1 ? obstacle_to_two_threads() : "";
}

int thread_index() {
#ifdef _OPENMP
  return omp_get_thread_num() % 2;
#else
  return 0;
#endif
}

void prepare_blas() {
  auto* const set_threads = find_in_blas<void(int)>("openblas_set_num_threads");
  if (set_threads != nullptr) set_threads(1);

  // OpenBLAS maps a buffer for each caller when it first needs one, and if memory has run out by
  // then it tries for ever. It keeps its buffers, so ask for both now.
  auto* const allocate = find_in_blas<void*(int)>("blas_memory_alloc");
  auto* const release = find_in_blas<void(void*)>("blas_memory_free");
  if (allocate == nullptr || release == nullptr) return;
  for (void* const buffer : {allocate(0), allocate(0)}) release(buffer);
}

}  // namespace elsa
