// Figures of the Lindberg test.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/paper/report/report.hpp"
#include "mhd/exact/paper_solutions.hpp"

namespace elsa {
namespace {

constexpr double tolerance = 1e-4;

Table history_of(const Path& runs, const std::string& name) {
  return read_csv(runs / (name + ".history"));
}

/// An adaptive run, and two with as many constant steps.
struct Trial {
  Trial(const Path& runs, const std::string& pressure)
      : pressure(pressure),
        summary(read_csv(runs / ("adaptive_" + pressure + ".csv")).at(0)),
        adaptive(history_of(runs, "adaptive_" + pressure)),
        averaged(history_of(runs, "constant_averaged_" + pressure)),
        sampled(history_of(runs, "constant_sampled_" + pressure)) {}
  std::string pressure;
  Record summary;  ///< of the adaptive run
  Table adaptive;
  Table averaged;  ///< these two may stop before the end, where their iteration fails
  Table sampled;
};

/// With the paper's own pressure, and with G times Hartmann's.
using Trials = std::array<Trial, 2>;

Plot compare_runs(const Trial& trial, const std::string& quantity, const std::string& label) {
  return {fmt::format("lindberg-{}-{}", quantity, trial.pressure),
          fmt::format("{} steps ({} pressure)", trial.summary.text("steps"), trial.pressure),
          "t",
          label,
          Axes::log_y,
          {curve_of("adaptive", trial.adaptive, "time", quantity),
           curve_of("constant, averaged", trial.averaged, "time", quantity),
           curve_of("constant, sampled", trial.sampled, "time", quantity)}};
}

Plot compare_pressures(const Trials& trials, const std::string& quantity, const std::string& title,
                       const std::string& label, Axes axes) {
  Plot plot{"lindberg-" + quantity, title, "t", label, axes};
  for (const Trial& trial : trials) {
    plot.curves.push_back(
        curve_of(trial.pressure + " pressure", trial.adaptive, "time", quantity, Stroke::dots));
  }
  return plot;
}

Finding energies(const Trials& trials) {
  Finding f{
      "Lindberg: the energies",
      "G stays near zero and then swings ever more widely. The energy starts at that of B₀, and "
      "the Elsässer energy dips wherever G changes sign. Cross-helicity is pure error.",
      "the adaptive and the constant-step run both follow the exact energies."};
  const Trial& trial = trials[0];
  Curve g{"G"};
  for (int k = 0; k <= 700; ++k) g.add(1.59 + 2e-5 * k, lindberg_amplitude(1.59 + 2e-5 * k));
  f.plots = {{"lindberg-g", "The amplitude", "t", "G", Axes::linear, {g}},
             compare_runs(trial, "cross_helicity_error", "|cross-helicity|")};
  for (const auto& [name, label] :
       {std::pair{"energy", "energy"}, {"elsasser", "Elsässer energy E"}}) {
    f.plots.push_back(compare_runs(trial, name, label));
    f.plots.back().curves.push_back(curve_of("exact", trial.adaptive, "time",
                                             fmt::format("exact_{}", name), Stroke::reference));
  }
  double furthest = 0;
  for (const Table* run : {&trial.adaptive, &trial.averaged}) {
    furthest = std::max(furthest, std::ranges::max(column(*run, "energy_error")) /
                                      std::ranges::max(column(*run, "exact_energy")));
  }
  f.agrees = furthest < 0.01;
  f.measured =
      fmt::format("Their errors in energy stay under {:.1e} of its largest value.", furthest);
  return f;
}

/// Between two rows, on the straight line.
double energy_error_at(const Table& history, double t) {
  std::size_t k = 1;
  while (k + 1 < history.size() && history[k].number("time") < t) ++k;
  const Record& before = history[k - 1];
  const double share =
      (t - before.number("time")) / (history[k].number("time") - before.number("time"));
  return std::lerp(before.number("energy_error"), history[k].number("energy_error"), share);
}

Finding final_errors(const Trials& trials) {
  Finding f{"Lindberg: adaptive beside constant steps",
            "The errors in the two energies. Each adaptive run stands beside two runs with as many "
            "constant steps, one with averaged and one with sampled boundary values.",
            "with 342 steps, the adaptive run's final error in energy is much the smaller."};
  f.table.header = {"pressure",           "steps",   "rejected",
                    "constant steps",     "reach t", "their energy error there",
                    "the adaptive run's", "ratio"};
  for (const Trial& trial : trials) {
    for (const auto& [name, run] :
         {std::pair{"averaged", &trial.averaged}, {"sampled", &trial.sampled}}) {
      const double t = run->back().number("time");
      const double theirs = run->back().number("energy_error");
      const double ours = energy_error_at(trial.adaptive, t);
      f.table.rows.push_back({trial.pressure, trial.summary.text("steps"),
                              trial.summary.text("rejected"), name, fmt::format("{:.6g}", t),
                              fmt::format("{:.4g}", theirs), fmt::format("{:.4g}", ours),
                              fmt::format("{:.2f}", theirs / ours)});
      if (run == &trials[0].averaged) f.agrees = theirs >= 3 * ours;
      if (run->size() == trial.adaptive.size()) continue;
      f.measured += fmt::format(
          "With the {} pressure and {} values, the iteration fails in constant step {}. ",
          trial.pressure, name, run->size() + 1);
    }
    f.plots.push_back(compare_runs(trial, "energy_error", "error in energy"));
    f.plots.push_back(compare_runs(trial, "elsasser_error", "error in Elsässer energy"));
  }
  f.measured +=
      "\"Much\" is taken as threefold. The first row decides: it has the paper's pressure, "
      "and compares like with like.";
  return f;
}

Finding steps(const Trials& trials) {
  Finding f{"Lindberg: the estimate and the steps",
            "T and τ for each accepted step. The step is cut wherever G passes through zero, since "
            "(11) is relative.",
            "T stays just under the tolerance, and the steps crowd after t = 1.602."};
  f.plots = {compare_pressures(trials, "lte", "The error estimate", "T", Axes::log_y),
             compare_pressures(trials, "step_size", "The step", "τ", Axes::log_y)};
  const Trial& trial = trials[0];
  std::vector<double> estimates = column(trial.adaptive, "lte");
  std::ranges::sort(estimates);
  const double median = estimates[estimates.size() / 2] / tolerance;
  const std::vector<double> times = column(trial.adaptive, "time");
  const double late =
      static_cast<double>(std::ranges::count_if(times, [](double t) { return t > 1.602; })) /
      static_cast<double>(times.size());
  const double late_time = 0.002 / 0.014;
  f.agrees = median > 0.5 && median < 1 && late > 1.5 * late_time;
  f.measured = fmt::format(
      "With the {} pressure the median T is {:.2f} of the tolerance, and {} steps missed it at the "
      "shortest step. The last {:.0f}% of the time, after t = 1.602, takes {:.0f}% of the steps.",
      trial.pressure, median, trial.summary.text("forced"), 100 * late_time, 100 * late);
  return f;
}

Finding iterations(const Trials& trials) {
  Finding f{"Lindberg: the iterations", "Iterations in each accepted step, as the fields grow.",
            "they rise from 2 to 6 at the end."};
  f.plots = {compare_pressures(trials, "iterations", "Iterations", "iterations in the step",
                               Axes::linear)};
  for (const Trial& trial : trials) {
    const auto [fewest, most] = std::ranges::minmax(column(trial.adaptive, "iterations"));
    f.measured += fmt::format("With the {} pressure they range from {:g} to {:g}. ", trial.pressure,
                              fewest, most);
    if (&trial == &trials[0]) f.agrees = most >= 5;
  }
  f.measured += "The printed pressure is the paper's, so it decides.";
  return f;
}

}  // namespace

std::vector<Finding> lindberg_findings(const Path& runs) {
  const Trials trials{Trial(runs, "printed"), Trial(runs, "linear")};
  std::vector<Finding> findings{energies(trials), final_errors(trials), steps(trials),
                                iterations(trials)};
  for (Finding& finding : findings) {
    finding.command = fmt::format(
        "elsa-lindberg --n {} --history FILE, with --pressure printed or linear; for constant "
        "steps also --steps {} or {} and --boundary averaged or sampled",
        trials[0].summary.text("n"), trials[0].summary.text("steps"),
        trials[1].summary.text("steps"));
  }
  return findings;
}

}  // namespace elsa
