#include "apps/paper/error_watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "apps/base/csv.hpp"

namespace elsa {
ErrorWatch::ErrorWatch(const PaperTest& test, const Discretisation& d, const Field& exact)
    : test_(test), d_(d), exact_(exact) {
  // Fail now if it cannot be written. What it holds stays until there is a row to replace that.
  if (!test.history_file.empty()) append_to_file(test.history_file, "");
}

void ErrorWatch::on_step(const History& history, const Step& step, const Decision& decision) {
  const Errors error = errors(d_, step.end.z, exact_, step.end.t);
  if (!std::isfinite(error.plus + error.minus)) {
    throw std::runtime_error(
        fmt::format("the error is not finite after step {}, at t = {:g}. Try shorter steps, or an "
                    "earlier --end",
                    history.steps, step.end.t));
  }
  whole_ = largest(whole_, error);
  if (step.stage.theta == 0.5) {
    half_ = largest(half_.value_or(Errors{}), errors(d_, step.stage.z, exact_, step.stage.t));
  }
  if (!test_.history_file.empty()) write_row(history, step, decision, error);
  stop_ = history.steps == test_.stop_after;
}

double ErrorWatch::energy_error(const Level& level) const {
  return std::abs(energies(d_, level.z).energy() - energies(d_, exact_, level.t).energy());
}

void ErrorWatch::write_row(const History& history, const Step& step, const Decision& decision,
                           const Errors& error) {
  if (!exact_energies_ || !test_.steady) exact_energies_ = energies(d_, exact_, step.end.t);
  const Energies& exact = *exact_energies_;
  const Energies computed = energies(d_, step.end.z);
  Record row;
  row.add("step", history.steps).add("time", step.end.t).add("step_size", step.tau);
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

}  // namespace elsa
