// METIS and OpenBLAS touch what belongs to the whole program. These guards put it back.
#pragma once

#include <array>
#include <csignal>
#include <cstdint>
#include <mutex>

namespace elsa::internal {

/// METIS seeds and draws from C's rand, and sets two signal handlers. While this lives it does so
/// on a generator of its own, and no other thread of Elsa's orders.
class MetisTurn {
 public:
  MetisTurn();
  ~MetisTurn();
  MetisTurn(const MetisTurn&) = delete;
  MetisTurn& operator=(const MetisTurn&) = delete;

 private:
  std::scoped_lock<std::mutex> lock_;
  std::array<std::uint32_t, 32> generator_{};  ///< of the size that rand has by default
  char* hosts_generator_;
  struct sigaction on_abort_{};
  struct sigaction on_terminate_{};
};

/// The OpenMP build of OpenBLAS takes its number of threads from OpenMP, and sets it there too.
class OneOpenMpThread {
 public:
  OneOpenMpThread();
  ~OneOpenMpThread();
  OneOpenMpThread(const OneOpenMpThread&) = delete;
  OneOpenMpThread& operator=(const OneOpenMpThread&) = delete;

 private:
  [[maybe_unused]] int hosts_count_ = 1;
};

}  // namespace elsa::internal
