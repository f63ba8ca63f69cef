// Figures of the Lindberg test.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/report/paper_figures.hpp"
#include "mhd/paper_solutions.hpp"

namespace elsa {
namespace {

struct Run {
  Run(const Path& runs, const std::string& name)
      : summary(read_csv(runs / (name + ".csv")).at(0)),
        history(read_csv(runs / (name + ".history"))) {}
  Record summary;
  Table history;
};

/// An adaptive run, and two with as many constant steps.
struct Trial {
  Trial(const Path& runs, const std::string& tolerance)
      : tolerance(tolerance),
        adaptive(runs, "adaptive_" + tolerance),
        averaged(runs, "constant_averaged_" + tolerance),
        sampled(runs, "constant_sampled_" + tolerance) {}
  std::string tolerance;
  Run adaptive;
  Run averaged;
  Run sampled;
};
using Trials = std::array<Trial, 2>;

Plot compare_runs(const Trial& trial, const std::string& quantity, const std::string& label) {
  return {
      fmt::format("lindberg-{}-{}", quantity, trial.tolerance),
      fmt::format("{} steps (tolerance {})", trial.adaptive.summary.text("steps"), trial.tolerance),
      "t",
      label,
      Axes::log_y,
      {curve_of("adaptive", trial.adaptive.history, "time", quantity),
       curve_of("constant, averaged", trial.averaged.history, "time", quantity),
       curve_of("constant, sampled", trial.sampled.history, "time", quantity)}};
}

Plot compare_tolerances(const Trials& trials, const std::string& quantity, const std::string& title,
                        const std::string& label, Axes axes) {
  Plot plot{"lindberg-" + quantity, title, "t", label, axes};
  for (const Trial& trial : trials) {
    plot.curves.push_back(curve_of("tolerance " + trial.tolerance, trial.adaptive.history, "time",
                                   quantity, Stroke::dots));
  }
  return plot;
}

Finding energies(const Trials& trials) {
  Finding f{
      "Lindberg: the energies",
      "G stays near zero and then swings ever more widely. The energy starts at that of B₀, and "
      "the Elsässer energy dips wherever G changes sign. Cross-helicity is pure error.",
      "the adaptive and the constant-step run both follow the exact energies."};
  const Trial& trial = trials[1];
  Curve g{"G"};
  for (int k = 0; k <= 700; ++k) g.add(1.59 + 2e-5 * k, lindberg_amplitude(1.59 + 2e-5 * k));
  f.plots = {{"lindberg-g", "The amplitude", "t", "G", Axes::linear, {g}},
             compare_runs(trial, "cross_helicity_error", "|cross-helicity|")};
  for (const auto& [name, label] :
       {std::pair{"energy", "energy"}, {"elsasser", "Elsässer energy E"}}) {
    f.plots.push_back(compare_runs(trial, name, label));
    f.plots.back().curves.push_back(curve_of("exact", trial.adaptive.history, "time",
                                             fmt::format("exact_{}", name), Stroke::reference));
  }
  double furthest = 0;
  for (const Run* run : {&trial.adaptive, &trial.averaged}) {
    furthest = std::max(furthest, std::ranges::max(column(run->history, "energy_error")) /
                                      std::ranges::max(column(run->history, "exact_energy")));
  }
  f.agrees = furthest < 0.01;
  f.measured =
      fmt::format("Their errors in energy stay under {:.1e} of its largest value.", furthest);
  return f;
}

Finding final_errors(const Trials& trials) {
  Finding f{"Lindberg: adaptive beside constant steps",
            "The errors in the two energies. Each adaptive run stands beside two runs with as many "
            "constant steps, one with averaged and one with sampled boundary values.",
            "with 342 steps, the adaptive run's final error in energy is much the smaller."};
  TextTable text{{"tolerance", "steps", "rejected", "final energy error: adaptive",
                  "constant, averaged", "constant, sampled"}};
  for (const Trial& trial : trials) {
    const auto error = [](const Run& run) { return run.summary.number("energy_error"); };
    const Record& summary = trial.adaptive.summary;
    text.rows.push_back({trial.tolerance, summary.text("steps"), summary.text("rejected"),
                         fmt::format("{:.4g}", error(trial.adaptive)),
                         fmt::format("{:.4g}", error(trial.averaged)),
                         fmt::format("{:.4g}", error(trial.sampled))});
    const double lead = error(trial.averaged) / error(trial.adaptive);
    f.measured += fmt::format(
        "At {} the constant steps' error is {:.2f} times the adaptive run's with averaged "
        "boundary values, and {:.2f} times with sampled ones. ",
        trial.tolerance, lead, error(trial.sampled) / error(trial.adaptive));
    f.agrees = lead >= 3;  // the last trial has the paper's number of steps
    f.plots.push_back(compare_runs(trial, "energy_error", "error in energy"));
    f.plots.push_back(compare_runs(trial, "elsasser_error", "error in Elsässer energy"));
  }
  f.measured += "\"Much\" is taken as threefold, like for like, at the smaller tolerance.";
  f.tables = {text};
  return f;
}

Finding steps(const Trials& trials) {
  Finding f{"Lindberg: the estimate and the steps",
            "T and τ for each accepted step. The step is cut wherever G passes through zero, since "
            "(11) is relative.",
            "T stays just under the tolerance, and the steps crowd after t = 1.602."};
  f.plots = {compare_tolerances(trials, "lte", "The error estimate", "T", Axes::log_y),
             compare_tolerances(trials, "step_size", "The step", "τ", Axes::log_y)};
  const Trial& trial = trials[1];
  std::vector<double> estimates = column(trial.adaptive.history, "lte");
  std::ranges::sort(estimates);
  const double median = estimates[estimates.size() / 2] / std::stod(trial.tolerance);
  const std::vector<double> times = column(trial.adaptive.history, "time");
  const double late =
      static_cast<double>(std::ranges::count_if(times, [](double t) { return t > 1.602; })) /
      static_cast<double>(times.size());
  const double late_time = 0.002 / 0.014;
  f.agrees = median > 0.5 && median < 1 && late > 1.5 * late_time;
  f.measured = fmt::format(
      "At {} the median T is {:.2f} of the tolerance, and {} steps missed it at the shortest step. "
      "The last {:.0f}% of the time, after t = 1.602, takes {:.0f}% of the steps.",
      trial.tolerance, median, trial.adaptive.summary.text("forced"), 100 * late_time, 100 * late);
  return f;
}

Finding iterations(const Trials& trials) {
  Finding f{"Lindberg: the iterations", "Iterations in each accepted step, as the fields grow.",
            "they rise from 2 to 6 at the end."};
  f.plots = {compare_tolerances(trials, "iterations", "Iterations", "iterations in the step",
                                Axes::linear)};
  for (const Trial& trial : trials) {
    const auto [fewest, most] = std::ranges::minmax(column(trial.adaptive.history, "iterations"));
    f.measured +=
        fmt::format("At {} they range from {:g} to {:g}. ", trial.tolerance, fewest, most);
    if (&trial == &trials[1]) f.agrees = most >= 5;
  }
  f.measured += "The second run has about the paper's number of steps, so it decides.";
  return f;
}

}  // namespace

std::vector<Finding> lindberg_findings(const Path& runs) {
  const Trials trials{Trial(runs, "1e-4"), Trial(runs, "4e-6")};
  std::vector<Finding> findings{energies(trials), final_errors(trials), steps(trials),
                                iterations(trials)};
  for (Finding& finding : findings) {
    finding.command = fmt::format(
        "elsa-lindberg --n {} --history FILE, with --lte-tolerance 1e-4 or 4e-6, or with --steps "
        "{} or {} and --boundary averaged or sampled",
        trials[0].adaptive.summary.text("n"), trials[0].adaptive.summary.text("steps"),
        trials[1].adaptive.summary.text("steps"));
  }
  return findings;
}

}  // namespace elsa
