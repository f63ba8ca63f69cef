// The programs ask for huge pages under each large array, UMFPACK's among them. A page costs a
// fault when it is first touched, and a look-up whenever it is read again, so 2 MB at a time is
// faster than 4 kB. The library itself leaves its host's memory alone.
#include <cstdint>
#include <cstdlib>

#if defined(__GLIBC__) && !defined(ELSA_SANITIZE) && !defined(ELSA_DEBUG)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

namespace {

void* with_huge_pages(void* array, std::size_t size) {
  constexpr std::size_t two_huge_pages = 4U << 20U;
  if (array == nullptr || size < two_huge_pages) return array;
  // From its first page to its last. realloc could not move a mapping that is advised in part.
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(array) % getpagesize();
  madvise(static_cast<char*>(array) - offset, offset + malloc_usable_size(array), MADV_HUGEPAGE);
  return array;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept { return with_huge_pages(__libc_malloc(size), size); }

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return with_huge_pages(__libc_memalign(alignment, size), size);
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
#endif
