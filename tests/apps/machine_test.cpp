// Other machines than ours, on mocks.
#include <fmt/format.h>

#include "apps/base/csv.hpp"
#include "apps/base/memory.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("OMP_NUM_THREADS=1 is obeyed, unless --threads says otherwise") {
  if (!use_two_threads()) return;
  const auto threads = [](const std::string& flags) {
    return parse_csv(Scratch().ok("OMP_NUM_THREADS=1 elsa-wave --n 2 --csv" + flags))[0].number(
        "threads");
  };
  CHECK(threads("") == 1);
  CHECK(threads(" --threads 2") == 2);
}

#if defined(__linux__) && !defined(ELSA_SANITIZE)
TEST_CASE("a small run fits into 2 GB on 32 cores") {
  check_says(Scratch().ok("ulimit -v 2000000; " + on_mock("MOCK_CORES=32") +
                          "timeout -s KILL 60 elsa-wave --n 4 --csv"),
             "wave,");
}
#endif

TEST_CASE("the limit of a control group is found in both versions, at any level") {
  const Scratch scratch;
  const auto put = [&](const std::string& file, const std::string& text) {
    make_folder((scratch / file).parent_path());
    write_file(scratch / file, text);
  };
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  put("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "2000000000\n");
  put("sys/fs/cgroup/job/memory.max", "3000000000\n");
  put("sys/fs/cgroup/job/task/memory.max", "max\n");
  put("proc/self/cgroup", "5:cpu,cpuacct:/job\n4:memory:/slurm/job_7/step_0\n0::/\n");
  CHECK(group_limit(scratch / "") == 2e9);
  put("proc/self/cgroup", "0::/job/task\n");
  CHECK(group_limit(scratch / "") == 3e9);
}

TEST_CASE("make says what a machine lacks") {
  const Scratch scratch;
  const std::string make = R"(MAKEFLAGS= CONDA_PREFIX= PATH="$PWD/bin:$PATH" make -s -C "$ELSA" )";
  check_says(scratch.run(make + "help MAKE_VERSION=3.81").err, "brew install make");

  scratch.ok(
      R"(mkdir bin; printf '#!/bin/sh\necho /brewed\n' > bin/brew; printf '#!/bin/sh\n' > bin/apt-get;)"
      R"(printf '#!/bin/sh\nexit 100\n' > bin/apt-cache; printf '#!/bin/sh\necho 0\n' > bin/id; chmod +x bin/*)");
  CHECK(scratch.ok(make + "--eval 'show: ; @echo $(LIBRARY_PREFIX)' show") == "\n");
  const std::string advice =
      scratch.run(make + "need-lint AUTO_INSTALL=yes CLANG_TIDY=missing").err;
  check_says(advice, "Ubuntu 24.04");
  check_says(advice, " eigen ");
  check_says(advice, " clang-tools=22");
}
