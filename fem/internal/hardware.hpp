// Three ways to go easy on the machine, for the solver's loops. None of them changes a result.
#pragma once

#include <sys/mman.h>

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

// NOLINTBEGIN(performance-no-int-to-ptr): as pointers, these would have to stay inside their arrays

/// The loops read arrays far larger than the cache, in runs too short for the processor to see
/// what comes next. This asks for what lies `bytes` away from here, which may be outside the array.
inline void prefetch(const void* here, std::ptrdiff_t bytes) {
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::intptr_t>(here) + bytes));
}

/// For an array that has not been touched yet. Each page costs a fault when it is first touched,
/// and a look-up whenever it is read again, so 2 MB at a time is faster than 4 kB.
template <class Entry>
void prefer_huge_pages([[maybe_unused]] const Entry* array, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t page = 1U << 21U;
  const std::uintptr_t start = (reinterpret_cast<std::uintptr_t>(array) + page - 1) / page * page;
  const std::uintptr_t end = reinterpret_cast<std::uintptr_t>(array + count) / page * page;
  if (start < end) madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
#endif
}

// NOLINTEND(performance-no-int-to-ptr)

}  // namespace elsa::internal
