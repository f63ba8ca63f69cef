// The paper's first test: a wave that travels across the unit square.
//
//   elsa-wave --n 32 --b0 1,1
#include "apps/paper/paper_test.hpp"
#include "mhd/exact/paper_solutions.hpp"

int main(int argc, char** argv) {
  using namespace elsa;
  return run_program("elsa-wave", [&] {
    PaperTest test{
        .name = "wave",
        .about = "The paper's travelling wave. Its PIM table holds the errors at half steps.",
        .examples =
            "  elsa-wave --n 32 --b0 1,1                  a row of the paper's table\n"
            "  elsa-wave --n 32 --b0 1,1 --scheme bdf2    the scheme that it is compared with\n"
            "  elsa-wave --n 4 --steps 8 --trace          watch the iteration",
        .domain = {{0.5, 0.5}, {1.5, 1.5}},
        .mesh = MeshKind::delaunay,
        .physics = {.nu = 2.5e-4, .nu_m = 2.5e-4}};
    test.method.boundary = BoundaryTiming::sampled;
    read_flags(argc, argv, test);
    run_test(test, travelling_wave(test.physics));
  });
}
