// Two ways to go easy on the machine, for the solver's loops. Neither changes a result.
#pragma once

#include <cstddef>
#include <cstdint>

/// Compiles a function twice, and takes the one with wide vectors if the processor has them. Both
/// do the same operations in the same order.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(ELSA_DEBUG)
#define ELSA_WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define ELSA_WIDE_VECTORS
#endif

namespace elsa::internal {

constexpr std::ptrdiff_t cache_line = 64;
constexpr std::ptrdiff_t forwards = 128 * cache_line;
constexpr std::ptrdiff_t backwards = -forwards;

/// The loops read arrays far larger than the cache, in runs too short for the processor to see
/// what comes next. This asks for what lies `bytes` away from here, which may be outside the array.
inline void prefetch(const void* here, std::ptrdiff_t bytes) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer would have to stay inside its array
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::intptr_t>(here) + bytes));
}

}  // namespace elsa::internal
