// The flags that elsa-wave, elsa-hartmann and elsa-lindberg share.
#include <fmt/format.h>

#include <cmath>

#include "apps/base/memory.hpp"
#include "apps/paper/paper_test.hpp"

namespace elsa {
namespace {

constexpr int most_steps = 100'000'000;

void add_flags(CommandLine& flags, PaperTest& test) {
  Method& method = test.method;
  flags.add_integer("--n", test.n, 2, 100'000, "cells or edges per side");
  flags.add_choice("--mesh", test.mesh, "the kind of mesh");
  flags.add_integer("--steps", test.steps, 1, most_steps,
                    test.adaptive
                        ? "constant steps, in place of adaptive ones"
                        : "constant steps over the interval (default n per unit of time)");
  flags.add_positive("--end", test.end, "the end time");
  flags.add_pair("--b0", test.physics.b0, "background field");
  flags.add_non_negative("--nu", test.physics.nu, "viscosity; the forcing follows");
  flags.add_non_negative("--nu-m", test.physics.nu_m, "magnetic diffusivity");
  flags.add_choice("--scheme", test.scheme, "the time scheme");
  flags.add_positive("--delta", method.delta, "of the scheme dln; 1 is the midpoint rule");
  flags.add_choice("--nonlinear", method.nonlinear, "what solves a step");
  flags.add_choice("--boundary", method.boundary, "boundary values of the half step");
  flags.add_positive("--tolerance", method.tolerance, "of the iteration");
  flags.add_integer("--max-iterations", method.max_iterations, 1, 1'000'000, "in one step");
  flags.add_non_negative("--linear-reduction", method.linear_reduction,
                         "of a sweep's linear error, with reuse; 0 solves to round-off");
  flags.add_choice("--acceleration", method.acceleration, "of the iteration");
  flags.add_positive("--lte-tolerance", test.method.adaptive.tolerance,
                     "of the step controller; asks for adaptive steps");
  add_common_flags(flags, method.solver, test.trace);
  flags.add_integer("--stop-after", test.stop_after, 1, most_steps, "take only this many steps");
  flags.add_switch("--csv", test.csv, "print a header and one row, and nothing else");
  flags.add_text("--history", "FILE", test.history_file, "write a CSV row for each step");
  flags.add_text("--dump", "DIR", test.dump_folder, "write the first step's matrices and iterates");
}

void choose_method(const CommandLine& flags, PaperTest& test) {
  Method& method = test.method;
  const bool names_solver = flags.was_given("--nonlinear");
  method.stop_on_distance = method.nonlinear == Nonlinear::automatic;
  if (names_solver && !flags.was_given("--scheme")) test.scheme = {SchemeKind::midpoint};
  if (!names_solver && test.scheme.nonlinear == Nonlinear::newton)
    method.nonlinear = Nonlinear::newton;
  take_scheme(test.scheme, method);
  method = completed(method);
}

void choose_steps(const CommandLine& flags, PaperTest& test) {
  if (flags.was_given("--steps") && flags.was_given("--lte-tolerance")) {
    throw std::invalid_argument(
        "--steps asks for constant steps and --lte-tolerance for adaptive ones; give one of them");
  }
  const double length = test.end - test.start;
  if (!(length > 0)) throw std::invalid_argument(fmt::format("--end must be after {}", test.start));
  test.adaptive = flags.was_given("--lte-tolerance") || (test.adaptive && test.steps == 0);
  if (test.method.scheme == SchemeKind::bdf2) test.exact_levels = 2;

  if (test.adaptive) {
    check_method_for_adaptive_steps(test.method);
    test.exact_levels = 1;
    // The estimate (11) would take the alternating error of sampled values for one of the steps.
    if (!flags.was_given("--boundary")) test.method.boundary = BoundaryTiming::averaged;
    if (test.method.adaptive.first_step > 0) return;
    test.method.adaptive.first_step = length / (10.0 * test.n);
    test.method.adaptive.min_step = 1e-4 * test.method.adaptive.first_step;
    return;
  }
  if (test.steps == 0) {
    test.steps = static_cast<int>(std::clamp<double>(std::round(test.n * length), 2, most_steps));
  }
  if (test.steps < test.exact_levels) {
    throw std::invalid_argument("--steps must be 2 or more here, since the first step is exact");
  }
  test.method.step = length / test.steps;
}

}  // namespace

void read_flags(int argc, const char* const* argv, PaperTest& test,
                const std::function<void(CommandLine&)>& add_own_flags) {
  test.method.solver = default_solver();
  CommandLine flags("elsa-" + test.name, test.about, test.examples);
  add_flags(flags, test);
  if (add_own_flags) add_own_flags(flags);
  flags.parse(argc, argv);

  choose_method(flags, test);
  choose_steps(flags, test);
  const double triangles = (test.mesh == MeshKind::structured ? 2 : 2.4) * test.n * test.n;
  check_memory(triangles, test.method);
}

}  // namespace elsa
