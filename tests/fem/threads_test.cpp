#include <dlfcn.h>

#include <array>
#include <cstdlib>
#include <future>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "fem/machine/pace.hpp"
#include "fem/machine/threads.hpp"
#include "fem/solve/dissection.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("an exception in one of two threads reaches the caller") {
  if (!use_two_threads()) return;
  check_says(refusal([] {
               run_both([](int i) {
                 if (i == 1) throw std::invalid_argument("from the second");
               });
             }),
             "from the second");
}

TEST_CASE("a job may share out its own work, and each part is done once") {
  if (!use_two_threads()) return;
  std::array<int, 4> done{};
  const auto share = [&] {
    run_both([&](int i) {
      run_both([&](int j) {
        ++done.at(2 * i + j);
        if (i == 0 && j == 1) throw std::invalid_argument("from a part");
      });
    });
  };
  for (int repeat = 0; repeat < 100; ++repeat) check_says(refusal(share), "from a part");
  CHECK(done == std::array{100, 100, 100, 100});
}

TEST_CASE("the second thread rests while the cores are busy, and comes back when they are free") {
  internal::Pace pace;
  const auto share_on_two = [&](double lost_alone, double lost_on_two) {
    int on_two = 0;
    for (int k = 0; k < 20'000; ++k) {
      on_two += pace.wants_two() ? 1 : 0;
      pace.record(0.001, 0.001 * (pace.wants_two() ? lost_on_two : lost_alone));
    }
    return on_two / 20'000.0;
  };
  CHECK(share_on_two(0.6, 0.9) == 0);
  CHECK(share_on_two(0, 0.05) > 0.99);
  // One core is free, and the other is not. At first that could be a hiccup, which costs 0.4 s.
  CHECK(share_on_two(0, 0.6) < 0.02 + 0.4 / 20);
  CHECK(share_on_two(0, 0.6) < 0.02);
  CHECK(share_on_two(0, 0.05) > 0.85);
  pace.record(0.05, 0.05);
  CHECK(pace.wants_two());
  pace.record(0.2, 0.2);
  CHECK(!pace.wants_two());
}

TEST_CASE("ordering leaves C's generator alone, and is the same from any thread") {
  const Mesh mesh = structured_mesh({}, 24, 24);
  std::srand(7);
  const std::array expected{std::rand(), std::rand()};
  std::srand(7);
  const int first = std::rand();
  const Turns alone = dissect(mesh, {});
  CHECK(std::array{first, std::rand()} == expected);

  std::vector<std::future<Turns>> members(6);
  for (auto& member : members)
    member = std::async(std::launch::async, [&] { return dissect(mesh, {}); });
  for (auto& member : members) CHECK(member.get() == alone);
}

#ifdef _OPENMP
// It stands in for the OpenMP build of OpenBLAS, whose function of this name sets OpenMP's count.
extern "C" void openblas_set_num_threads(int count) {
  if (auto* real = reinterpret_cast<void (*)(int)>(dlsym(RTLD_NEXT, "openblas_set_num_threads")))
    real(count);
  omp_set_num_threads(count);
}

TEST_CASE("preparing the BLAS leaves the host's number of OpenMP threads") {
  REQUIRE(dlsym(RTLD_DEFAULT, "openblas_set_num_threads") ==
          reinterpret_cast<void*>(&openblas_set_num_threads));
  omp_set_num_threads(5);
  prepare_blas();
  CHECK(omp_get_max_threads() == 5);
}
#endif
