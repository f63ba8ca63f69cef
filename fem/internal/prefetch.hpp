// The solver's loops read arrays far larger than the cache, in runs too short for the processor to
// see what comes next. Asking ahead lets the memory work while they compute.
#pragma once

#include <cstddef>
#include <cstdint>

namespace elsa::internal {

constexpr std::ptrdiff_t cache_line = 64;
constexpr std::ptrdiff_t forwards = 128 * cache_line;
constexpr std::ptrdiff_t backwards = -forwards;

/// Asks for what lies `bytes` away from here. It is only a hint, so that may be outside the array.
inline void prefetch(const void* here, std::ptrdiff_t bytes) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): as a pointer, it would have to stay inside
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::intptr_t>(here) + bytes));
}

}  // namespace elsa::internal
