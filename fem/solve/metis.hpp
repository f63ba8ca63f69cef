// METIS, reached through CHOLMOD as UMFPACK reaches it.
#pragma once

#include <array>
#include <csignal>
#include <cstdint>
#include <mutex>
#include <vector>

namespace elsa::internal {

/// The nodes 0 … count − 1 of a graph, in the order of a nested dissection. Links may repeat.
std::vector<int> metis_order(int count, const std::vector<std::array<int, 2>>& links);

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

}  // namespace elsa::internal
