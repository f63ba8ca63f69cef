// The paper's second test: steady flow along a channel, across a magnetic field.
//
//   elsa-hartmann --n 32 --b0 0,100
#include "apps/paper/paper_test.hpp"
#include "mhd/exact/paper_solutions.hpp"

int main(int argc, char** argv) {
  using namespace elsa;
  return run_program("elsa-hartmann", [&] {
    PaperTest test{.name = "hartmann",
                   .about = "The paper's Hartmann flow. Its table holds the errors at whole steps.",
                   .examples =
                       "  elsa-hartmann --n 32 --b0 0,100              a row of the paper's table\n"
                       "  elsa-hartmann --end 10 --history long.csv    the long run, step by step",
                   .domain = {{0, -1}, {6, 1}},
                   .physics = {.nu = 0.1, .nu_m = 0.1, .b0 = {0, 1}},
                   .steady = true,
                   .exact_levels = 2};
    test.method.stopping_rule = sum_of_changes;
    read_flags(argc, argv, test);
    run_test(test, hartmann_flow(test.physics));
  });
}
