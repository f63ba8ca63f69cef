// The paper's third test: Hartmann flow with an amplitude that suddenly explodes.
//
//   elsa-lindberg --n 80
#include "apps/paper/paper_test.hpp"
#include "mhd/exact/paper_solutions.hpp"

namespace {

enum class Pressure : std::uint8_t { linear, printed };
elsa::Names<Pressure> names(Pressure /*any*/) {
  return {{"linear", Pressure::linear}, {"printed", Pressure::printed}};
}

}  // namespace

int main(int argc, char** argv) {
  using namespace elsa;
  return run_program("elsa-lindberg", [&] {
    PaperTest test{
        .name = "lindberg",
        .about = "The paper's stiff test of adaptive steps. The paper has --n 80.",
        .examples =
            "  elsa-lindberg --history steps.csv       adaptive steps, with a row for each\n"
            "  elsa-lindberg --pressure printed        with the paper's own pressure\n"
            "  elsa-lindberg --steps 170               constant steps, to compare with",
        .domain = {{0, -1}, {6, 1}},
        .physics = {.nu = 0.1, .nu_m = 0.1, .b0 = {0, 100}},
        .start = 1.59,
        .end = 1.604,
        .adaptive = true};
    test.method.adaptive = {
        .tolerance = 1e-4, .first_step = 1e-6, .min_step = 1e-6, .max_step = 1e-4};
    // In this parallel flow one exact sweep nearly lands on the limit, so solve more closely.
    test.method.linear_reduction = 1e-5;
    Pressure pressure = Pressure::linear;
    read_flags(argc, argv, test, [&](CommandLine& flags) {
      flags.add_choice("--pressure", pressure,
                       "G times Hartmann's, or the paper's, which grows as G³");
    });
    run_test(test, lindberg_flow(test.physics, pressure == Pressure::printed));
  });
}
