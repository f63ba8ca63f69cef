#include "apps/base/memory.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

#include "apps/base/text.hpp"
#include "fem/io/text.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

constexpr double never_touched = 6e8;  // addresses for stacks, heaps and OpenBLAS's buffers

/// The bytes for each T log₂T, on T triangles.
double fitted_constant(double triangles, const Method& method) {
  if (method.nonlinear == Nonlinear::newton) return 5800;
  if (method.solver == SolverKind::direct) return 2400;
  return triangles < 24'000 ? 2900 : 2000;  // on a large mesh the fields take turns to factorise
}

/// The least that `read` finds in the folders of this process's control group and those above it.
double least_in_groups(const Path& root, const std::string& controller,
                       double (*read)(const Path& folder)) {
  double limit = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // number:controllers:path
    const std::vector<std::string> fields = split(line, ':');
    if (fields.size() < 3 ||
        (!fields[1].empty() && std::ranges::count(split(fields[1], ','), controller) == 0))
      continue;
    Path folder = root / "sys/fs/cgroup" / (fields[1].empty() ? "" : controller);
    for (const std::string& name : split(line.substr(line.find(":/") + 1), '/'))
      limit = std::fmin(limit, read(folder /= name));
  }
  return limit;
}

/// NaN if the file has none there.
double number_in(const Path& file, int place = 0) {
  std::array<std::string, 2> words;
  std::ifstream(file) >> words[0] >> words[1];
  return parse_number(words.at(place)).value_or(NAN);
}

std::optional<rlimit> given_data_limit;
bool has_left_memory_to_children = false;

}  // namespace

double group_limit(const Path& root) {
  return least_in_groups(root, "memory", [](const Path& folder) {
    return std::fmin(number_in(folder / "memory.max"), number_in(folder / "memory.limit_in_bytes"));
  });
}

int usable_cores() {
  double cores = least_in_groups("/", "cpu", [](const Path& folder) {
    const double quota =
        std::fmin(number_in(folder / "cpu.max") / number_in(folder / "cpu.max", 1),
                  number_in(folder / "cpu.cfs_quota_us") / number_in(folder / "cpu.cfs_period_us"));
    return quota > 0 ? quota : HUGE_VAL;
  });
#ifdef __linux__
  if (cpu_set_t set; sched_getaffinity(0, sizeof set, &set) == 0)
    cores = std::min<double>(cores, CPU_COUNT(&set));
#endif
  return static_cast<int>(
      std::max(1.0, std::min<double>(std::round(cores), std::thread::hardware_concurrency())));
}

double physical_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
}

double memory_limit() {
  if (has_left_memory_to_children) return HUGE_VAL;
  double limit = physical_memory();
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit set{};
    if (getrlimit(resource, &set) != 0) continue;
    limit = std::min(limit, std::max(0.0, static_cast<double>(set.rlim_cur) - never_touched));
  }
  return std::min(limit, group_limit("/"));
}

double estimate_memory(double triangles, const Method& method, const Problem& problem) {
  if (problem.elements == Elements::scott_vogelius) triangles *= 3;  // the barycentric split
  // Nested dissection fills N log N entries.
  double bytes =
      fitted_constant(triangles, method) * triangles * std::log2(std::max(triangles, 2.0));
  if (problem.components == 3) bytes *= 1.25;
  bytes *= 1 + 0.17 * static_cast<int>(problem.periodic.size());  // two cuts halve a ring
  return 4e7 + bytes;
}

void check_memory(double estimate, const std::string& cure) {
  if (estimate <= memory_limit()) {
    prepare_blas();  // while there is memory for it
    return;
  }
  throw std::invalid_argument(
      fmt::format("this would need about {:.3g} GB of memory, and {:.3g} GB are available. {}",
                  estimate / 1e9, memory_limit() / 1e9, cure));
}

void check_memory(double triangles, Method& method, const Problem& problem) {
  const double estimate = estimate_memory(triangles, method, problem);
  check_memory(estimate);
  // One solver may take over from the other, so both must fit.
  const double newton = estimate_memory(triangles, {.nonlinear = Nonlinear::newton}, problem);
  method.newton_fits = estimate + newton <= memory_limit();
}

void refuse_memory_beyond_the_machine() {
#if defined(__linux__) && !defined(ELSA_SANITIZE)  // the sanitizers reserve terabytes
  rlimit data{};
  if (getrlimit(RLIMIT_DATA, &data) != 0) return;
  given_data_limit = data;
  data.rlim_cur = std::min(data.rlim_cur, static_cast<rlim_t>(memory_limit() + never_touched));
  setrlimit(RLIMIT_DATA, &data);
#endif
}

void leave_memory_to_launched_runs() {
  has_left_memory_to_children = true;
  if (given_data_limit) setrlimit(RLIMIT_DATA, &*given_data_limit);  // they would inherit it
}

double peak_memory() {
  // On Linux, getrusage would count the peak of the process that started this one.
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> word) return 1024 * parse_number(word).value_or(0);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024 * static_cast<double>(usage.ru_maxrss);
#endif
}

}  // namespace elsa
