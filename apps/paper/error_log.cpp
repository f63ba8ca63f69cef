#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "apps/base/memory.hpp"
#include "apps/paper/paper_test.hpp"
#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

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

ErrorLog::ErrorLog(const PaperTest& test, const Simulation& simulation, const Field& exact)
    : test_(test), simulation_(simulation), d_(simulation.discretisation()), exact_(exact) {
  // Fail now if it cannot be written. What it holds stays until there is a row to replace that.
  if (!test.history_file.empty()) append_to_file(test.history_file, "");
}

void ErrorLog::add_step() {
  const Step& step = simulation_.last().step;
  const Errors error = errors(d_, step.end.z, exact_, step.end.t);
  if (!std::isfinite(error.plus + error.minus)) {
    throw std::runtime_error(
        fmt::format("the error is not finite after step {}, at t = {:g}. Try shorter steps, or an "
                    "earlier --end",
                    simulation_.history().steps, step.end.t));
  }
  whole_ = largest(whole_, error);
  if (step.stage.theta == 0.5) {
    half_ = largest(half_.value_or(Errors{}), errors(d_, step.stage.z, exact_, step.stage.t));
  }
  if (!test_.history_file.empty()) write_row(error);
}

void ErrorLog::write_row(const Errors& error) {
  const auto& [step, decision] = simulation_.last();
  if (!exact_energies_ || !test_.steady) exact_energies_ = energies(d_, exact_, step.end.t);
  const Energies& exact = *exact_energies_;
  const Energies computed = energies(d_, step.end.z);
  Record row;
  row.add("step", simulation_.history().steps).add("time", step.end.t).add("step_size", step.tau);
  row.add("iterations", step.stage.iterations).add("lte", decision.error_estimate);
  row.add("error_plus", error.plus).add("error_minus", error.minus);
  const auto compare = [&](const std::string& name, double ours, double wanted) {
    row.add(name, ours).add("exact_" + name, wanted).add(name + "_error", std::abs(ours - wanted));
  };
  compare("energy", computed.energy(), exact.energy());
  compare("elsasser", computed.elsasser(), exact.elsasser());
  compare("cross_helicity", computed.cross_helicity, exact.cross_helicity);
  if (std::exchange(has_rows_, true)) {
    append_to_file(test_.history_file, row.row());
  } else {
    write_file(test_.history_file, to_csv({row}));
  }
}

Record ErrorLog::summary() const {
  const History& history = simulation_.history();
  const double energy = energies(d_, history.now().z).energy();
  const SolverCounts counts = simulation_.system().counts();
  Record r;
  r.add("test", test_.name).add("scheme", name_of(test_.scheme));
  r.add("b0x", test_.physics.b0.x()).add("b0y", test_.physics.b0.y()).add("n", test_.n);
  r.add("nu", test_.physics.nu).add("nu_m", test_.physics.nu_m).add("mesh", name_of(test_.mesh));
  r.add("triangles", d_.mesh.cell_count()).add("unknowns", d_.system_size());
  r.add("boundary", name_of(test_.method.boundary)).add("time", history.now().t);
  r.add("steps", history.steps).add("rejected", history.rejected).add("forced", history.forced);
  r.add("iterations", static_cast<double>(history.iterations) / static_cast<double>(history.steps));
  r.add("error_plus", whole_.plus).add("error_minus", whole_.minus);
  r.add("half_error_plus", half_ ? std::optional(half_->plus) : std::nullopt);
  r.add("half_error_minus", half_ ? std::optional(half_->minus) : std::nullopt);
  r.add("energy_error", std::abs(energy - energies(d_, exact_, history.now().t).energy()));
  r.add("solver", name_of(test_.method.solver)).add("threads", thread_count());
  r.add("factorizations", counts.factorizations).add("triangular_solves", counts.triangular_solves);
  r.add("triangular_bytes", counts.bytes_read);
  r.add("seconds", seconds_since_start());
  r.add("seconds_assembly", seconds_spent(Activity::assembly));
  r.add("seconds_factorising", seconds_spent(Activity::factorising));
  r.add("seconds_triangular", seconds_spent(Activity::triangular_solves));
  r.add("seconds_residuals", seconds_spent(Activity::residuals));
  r.add("peak_bytes", peak_memory()).add("nonlinear", name_of(test_.method.nonlinear));
  return r.add("estimated_bytes", estimate_memory(d_.mesh.cell_count(), test_.method));
}

void ErrorLog::print_summary() const {
  const History& history = simulation_.history();
  if (history.forced > 0)
    note(fmt::format("{} steps missed the error tolerance at the shortest step", history.forced));
  if (test_.csv) {
    fmt::print("{}", to_csv({summary()}));
  } else {
    print_for_a_person(summary(), test_.method, history.iterations);
  }
}

}  // namespace elsa
