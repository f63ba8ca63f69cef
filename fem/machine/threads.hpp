// Elsa's parallelism: two independent jobs, side by side.
#pragma once

#include <concepts>
#include <functional>
#include <string>

namespace elsa {

/// Runs job(0) and job(1), at the same time if there are two threads. They must share nothing that
/// either writes, so that the result does not depend on the number of threads. A job may call
/// run_both in its turn: the other thread then helps, once its own job is done.
void run_both(const std::function<void(int)>& job);

/// 1 or 2. The default is 2, but 1 in a debug build or where OpenMP offers only one. Until
/// set_thread_count is called, the second thread rests while other programs keep the cores busy.
int thread_count();

/// On one thread the job is called directly, so that a debugger can step into it.
template <class Job>
  requires std::invocable<const Job&, int>
void run_both(const Job& job) {
  if (thread_count() == 1) {
    job(0);
    job(1);
  } else {
    run_both(std::function<void(int)>(std::cref(job)));
  }
}

/// Asks for 1 or 2 threads. Returns the reason if two cannot be used, otherwise "".
std::string set_thread_count(int count);

/// 0 or 1: which of the two threads is calling.
int thread_index();

/// Keeps OpenBLAS, if that is the BLAS in use, from starting threads of its own, and from
/// hanging when memory runs out. The linear solvers call it.
void prepare_blas();

/// The OpenMP build of OpenBLAS takes its number of threads from OpenMP, and sets it there too.
/// While this lives the number is one, and afterwards the program has its own again.
class OneOpenMpThread {
 public:
  OneOpenMpThread();
  ~OneOpenMpThread();
  OneOpenMpThread(const OneOpenMpThread&) = delete;
  OneOpenMpThread& operator=(const OneOpenMpThread&) = delete;

 private:
  int hosts_count_;
};

}  // namespace elsa
