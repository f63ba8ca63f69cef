// The programs ask for huge pages under each large array, UMFPACK's among them. A page costs a
// fault when it is first touched, and a look-up whenever it is read again, so 2 MB at a time is
// faster than 4 kB. glibc has a setting for that, which it reads only as a program starts. So the
// program starts itself again, before any library has been set up.
#include <cstring>
#include <vector>

#if defined(__GLIBC__) && !defined(ELSA_SANITIZE) && !defined(ELSA_DEBUG)
#include <sys/auxv.h>
#include <unistd.h>

namespace {

void start_with_huge_pages(int /*count*/, char** arguments, char** environment) {
  if (getauxval(AT_BASE) == 0) return;  // the loader was run by hand, and has taken arguments
  std::vector<const char*> variables{"GLIBC_TUNABLES=glibc.malloc.hugetlb=1"};
  do {
    if (*environment != nullptr && std::strncmp(*environment, variables[0], 15) == 0) return;
    variables.push_back(*environment);
  } while (*environment++ != nullptr);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): getauxval returns every address as a number
  execve(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments,
         const_cast<char**>(variables.data()));
}

[[gnu::used, gnu::section(".preinit_array")]] const auto at_start = start_with_huge_pages;

}  // namespace
#endif
