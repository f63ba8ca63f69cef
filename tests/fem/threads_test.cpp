#include <array>

#include "fem/threads.hpp"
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
