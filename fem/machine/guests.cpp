#include "fem/machine/guests.hpp"

#include <cstdlib>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace elsa::internal {
namespace {

std::mutex metis_mutex;

}  // namespace

MetisTurn::MetisTurn()
    : lock_(metis_mutex),
      hosts_generator_(
          initstate(1, reinterpret_cast<char*>(generator_.data()), sizeof generator_)) {
  sigaction(SIGABRT, nullptr, &on_abort_);
  sigaction(SIGTERM, nullptr, &on_terminate_);
}

MetisTurn::~MetisTurn() {
  setstate(hosts_generator_);
  sigaction(SIGABRT, &on_abort_, nullptr);
  sigaction(SIGTERM, &on_terminate_, nullptr);
}

#ifdef _OPENMP
OneOpenMpThread::OneOpenMpThread() : hosts_count_(omp_get_max_threads()) { omp_set_num_threads(1); }
OneOpenMpThread::~OneOpenMpThread() { omp_set_num_threads(hosts_count_); }
#else
OneOpenMpThread::OneOpenMpThread() {}   // NOLINT(modernize-use-equals-default)
OneOpenMpThread::~OneOpenMpThread() {}  // NOLINT(modernize-use-equals-default)
#endif

}  // namespace elsa::internal
