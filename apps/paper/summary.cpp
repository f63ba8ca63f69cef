#include "apps/paper/summary.hpp"

#include <fmt/format.h>

#include "apps/base/csv.hpp"
#include "apps/base/memory.hpp"
#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

Record summarise(const PaperTest& test, const Simulation& simulation, const History& history,
                 const ErrorWatch& watch) {
  const Discretisation& d = simulation.discretisation();
  const Errors& whole = watch.whole_step_errors();
  const std::optional<Errors>& half = watch.half_step_errors();
  const SolverCounts counts = simulation.system().counts();
  Record r;
  r.add("test", test.name).add("scheme", name_of(test.method.scheme));
  r.add("b0x", test.physics.b0.x()).add("b0y", test.physics.b0.y()).add("n", test.n);
  r.add("nu", test.physics.nu).add("nu_m", test.physics.nu_m).add("mesh", name_of(test.mesh));
  r.add("triangles", d.mesh.cell_count()).add("unknowns", d.system_size());
  r.add("boundary", name_of(test.method.boundary)).add("time", history.now().t);
  r.add("steps", history.steps).add("rejected", history.rejected).add("forced", history.forced);
  r.add("iterations", static_cast<double>(history.iterations) / static_cast<double>(history.steps));
  r.add("error_plus", whole.plus).add("error_minus", whole.minus);
  r.add("half_error_plus", half ? std::optional(half->plus) : std::nullopt);
  r.add("half_error_minus", half ? std::optional(half->minus) : std::nullopt);
  r.add("energy_error", watch.energy_error(history.now()));
  r.add("solver", name_of(test.method.solver)).add("threads", thread_count());
  r.add("factorizations", counts.factorizations).add("triangular_solves", counts.triangular_solves);
  r.add("triangular_bytes", counts.bytes_read);
  r.add("seconds", seconds_since_start());
  r.add("seconds_assembly", seconds_spent(Activity::assembly));
  r.add("seconds_factorising", seconds_spent(Activity::factorising));
  r.add("seconds_triangular", seconds_spent(Activity::triangular_solves));
  r.add("seconds_residuals", seconds_spent(Activity::residuals));
  r.add("peak_bytes", peak_memory()).add("nonlinear", name_of(nonlinear_of(test.method)));
  return r;
}

void print_for_a_person(const Record& r, const Method& method, long iterations) {
  fmt::print("{} test, scheme {}, B0 = ({:g}, {:g}), nu = {:g}, nu_m = {:g}\n", r.text("test"),
             describe(method), r.number("b0x"), r.number("b0y"), r.number("nu"), r.number("nu_m"));
  fmt::print("  mesh        {}, n = {}: {} triangles, {} unknowns a field\n", r.text("mesh"),
             r.text("n"), r.text("triangles"), r.text("unknowns"));
  fmt::print("  steps       {} to t = {:g}, {} rejected; boundary values {}\n", r.text("steps"),
             r.number("time"), r.text("rejected"), r.text("boundary"));
  fmt::print("  iterations  {}, or {:.2f} a step\n", iterations, r.number("iterations"));
  fmt::print("  solver      {}, {} thread(s): {} factorisations, {:.2f} s, {:.0f} MB\n\n",
             r.text("solver"), r.text("threads"), r.text("factorizations"), r.number("seconds"),
             r.number("peak_bytes") / 1e6);
  fmt::print("  largest L2 error   z+               z-\n");
  fmt::print("  at whole steps     {:<16.8e} {:.8e}\n", r.number("error_plus"),
             r.number("error_minus"));
  if (r.maybe("half_error_plus")) {
    fmt::print("  at half steps      {:<16.8e} {:.8e}\n", r.number("half_error_plus"),
               r.number("half_error_minus"));
  }
  fmt::print("  energy error at the end: {:.4e}\n", r.number("energy_error"));
}

}  // namespace

void print_summary(const PaperTest& test, const Simulation& simulation, const History& history,
                   const ErrorWatch& watch) {
  const Record record = summarise(test, simulation, history, watch);
  if (history.forced > 0) {
    note(fmt::format("{} steps missed the error tolerance at the shortest step", history.forced));
  }
  if (test.csv) {
    fmt::print("{}", to_csv({record}));
  } else {
    print_for_a_person(record, test.method, history.iterations);
  }
}

}  // namespace elsa
