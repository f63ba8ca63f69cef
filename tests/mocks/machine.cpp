// Preloaded, this plays another machine. MOCK_FULL names a file ending whose close fails, as on NFS
// over quota. MOCK_CORES is the number of cores.
#include <dlfcn.h>
#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace {

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" int close(int descriptor) {
  const char* ending = std::getenv("MOCK_FULL");
  std::error_code ignored;
  const bool fails =
      ending != nullptr && (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_WRONLY &&
      std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), ignored)
          .string()
          .ends_with(ending) &&
      ftruncate(descriptor, 10) == 0;
  const int status = real<int(int)>("close")(descriptor);
  if (!fails) return status;
  errno = EDQUOT;
  return -1;
}

extern "C" long sysconf(int name) noexcept {
  const char* cores = std::getenv("MOCK_CORES");
  if (cores != nullptr && (name == _SC_NPROCESSORS_CONF || name == _SC_NPROCESSORS_ONLN))
    return std::stol(cores);
  return real<long(int)>("sysconf")(name);
}

extern "C" int sched_getaffinity(pid_t process, size_t size, cpu_set_t* set) noexcept {
  const char* cores = std::getenv("MOCK_CORES");
  if (cores == nullptr)
    return real<int(pid_t, size_t, cpu_set_t*)>("sched_getaffinity")(process, size, set);
  CPU_ZERO_S(size, set);
  for (int core = 0; core < std::stoi(cores); ++core) CPU_SET_S(core, size, set);
  return 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
