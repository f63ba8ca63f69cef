// The plots of one run.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "apps/base/text.hpp"
#include "apps/pages/column_plots.hpp"
#include "apps/pages/run_page.hpp"

namespace elsa {
namespace {

/// What the forces that the pressure balances leave in u and b by rounding.
double noise_of(const StoredRun& run) {
  const std::size_t frames = run.times().size();
  if (frames == 0 || !run.has(frame_file(frames - 1))) return 0;
  Solution last = run.solution(frames - 1);
  for (Vector& group : last.z) group.setZero();
  return 10 * rounding_in(Moment(last));
}

/// Columns that are missing or no larger than the noise are left out, and so is a plot with no
/// other.
void add_history(std::vector<Plot>& plots, const Table& history, const std::string& title,
                 Axes axes, const std::vector<std::string>& columns, double noise = 0) {
  Plot plot{"history-" + columns[0], title, "t", "", axes};
  std::vector<std::string> symbols;
  double first_size = 0;
  for (const std::string& name : columns) {
    const double size = history.at(0).has(name) ? largest_size(column(history, name)) : 0;
    if (size <= 1e-10 * first_size + noise) continue;
    if (plot.curves.empty()) first_size = size;
    const ColumnName known = name_of_column(name);
    plot.curves.push_back(
        broken_curve(fmt::format("{}, {}", known.title, known.symbol), history, "time", name));
    symbols.push_back(known.symbol);
    plot.title = known.title;
  }
  if (symbols.size() > 1) plot.title = title;
  plot.y_label = fmt::format("{}", fmt::join(symbols, ",  "));
  if (!plot.curves.empty()) plots.push_back(plot);
}

std::string at_time(const Case& c, double t) {
  return c.marches() ? ", t = " + time_text(t, c.time.end - c.time.start) : "";
}

/// Over ten decades at most, since rounding lies below.
void trim_spectra(Plot& plot) {
  plot.axes = Axes::log_log;
  double peak = 0;
  for (const Curve& curve : plot.curves) peak = std::max(peak, largest_size(curve.y));
  for (Curve& curve : plot.curves)
    std::ranges::replace_if(curve.y, [&](double y) { return y < 1e-10 * peak; }, NAN);
}

void add_profile(Plot& plot, const Table& rows, const std::string& name) {
  const std::string symbol = name_of_column(name).symbol;
  plot.y_label += fmt::format("{}{}", plot.y_label.empty() ? "" : ",  ", symbol);
  plot.curves.push_back(broken_curve(symbol, rows, plot.x_label, name));
  if (!rows[0].has("exact_" + name)) return;
  plot.curves.push_back(broken_curve("exact " + symbol, rows, plot.x_label, "exact_" + name));
  plot.curves.back().stroke = Stroke::reference;
}

/// u and b along each line at the last time, beside the exact ones if there are any.
std::vector<Plot> profile_plots(const StoredRun& run, double noise) {
  const Case& c = run.as_run();
  std::vector<Plot> plots;
  for (std::size_t i = 0; i < c.output.lines.size(); ++i) {
    const Line& line = c.output.lines[i];
    const Table rows = run.ending(line_file(line.name));
    for (const std::string& name : visible_components(rows, noise)) {
      const std::string file = fmt::format("line-{}-{}", i + 1, name[0]);  // one for each field
      const std::string title = fmt::format("{} on the line “{}”{}", name_of_column(name).title,
                                            line.name, at_time(c, rows[0].number("time")));
      if (plots.empty() || plots.back().name != file)
        plots.push_back({file, title, coordinate_along(rows), ""});
      add_profile(plots.back(), rows, name);
    }
  }
  return plots;
}

/// u, b and p at the first few probes.
void add_probes(std::vector<Plot>& plots, const StoredRun& run, double noise) {
  const Case& c = run.as_run();
  constexpr std::size_t most_shown = 6;
  const std::size_t count = c.output.probes.size();
  if (count == 0) return;
  std::vector<Table> series(std::min(count, most_shown));
  Table all;
  for (const Record& row :
       thinned_rows(run.folder() / probes_file, static_cast<long>(count), std::ssize(series))) {
    series[all.size() % series.size()].push_back(row);
    all.push_back(row);
  }
  std::vector<std::string> shown = visible_components(all, noise);
  const double size = shown.empty() ? 0 : largest_size(column(all, shown[0]));
  if (largest_size(column(all, "p")) > 1e-8 * size * size) shown.emplace_back("p");
  for (const std::string& name : shown) {
    const ColumnName known = name_of_column(name);
    const std::string place = count == 1 ? to_string(c.output.probes[0]) : "the probes";
    Plot& plot = plots.emplace_back(
        Plot{"probes-" + name, fmt::format("{} at {}", known.title, place), "t", known.symbol});
    for (std::size_t i = 0; i < series.size(); ++i)
      plot.curves.push_back(broken_curve(to_string(c.output.probes[i]), series[i], "time", name));
  }
}

/// Energies, peaks, errors, and the case's own columns.
std::vector<Plot> flow_plots(const StoredRun& run, double noise) {
  const Case& c = run.as_run();
  const Table history = run.thinned_history();
  std::vector<Plot> plots;
  const auto add_column = [&](const std::string& kind, const std::string& title,
                              const std::string& name) {
    Plot plot{fmt::format("{}-{}", kind, plots.size() + 1), title + in_quotes(name), "t", name};
    plot.curves = {broken_curve(name, history, "time", name)};
    if (spans_factor(column(history, name), 1000)) plot.axes = Axes::log_y;
    plots.push_back(plot);
  };
  for (const NamedFormula& integral : c.output.integrals)
    add_column("integral", "The integral ", integral.name);
  for (const NamedFormula& derived : c.output.derived)
    add_column("derived", "The column ", derived.name);
  for (const Body& body : c.output.walls) {
    plots.push_back({fmt::format("force-{}", plots.size() + 1),
                     "The force on " + in_quotes(body.name), "t", "F₁,  F₂"});
    plots.back().curves = {broken_curve("F₁, along x", history, "time", force_column(body, 0)),
                           broken_curve("F₂, along y", history, "time", force_column(body, 1))};
    if (!c.output.defines(torque_column(body)) && history.at(0).has(torque_column(body)))
      add_column("torque", "The torque about the origin, ", torque_column(body));
    if (c.problem.heat) add_column("heat", "The heat that comes in, ", heat_column(body));
  }
  const double domain = area(c.problem.mesh);
  add_history(plots, history, "Energies", Axes::linear,
              {"kinetic", "magnetic_induced", "cross_helicity"}, noise * noise * domain);
  add_history(plots, history, "Largest vorticity and current", Axes::linear,
              {"max_vorticity", "max_current"}, 100 * noise / std::sqrt(domain));
  add_history(plots, history, "", Axes::linear, {"flow_rate"}, noise * domain);
  add_history(plots, history, "", Axes::linear, {"magnetic_helicity"});
  add_history(plots, history, "Distance from the exact solution", Axes::log_y,
              {"error_u", "error_b", "error_temperature"});
  add_probes(plots, run, noise);
  return plots;
}

/// The energies in their shells: all at the last time, and their sum at several.
std::vector<Plot> spectrum_plots(const StoredRun& run) {
  const Case& c = run.as_run();
  const Table last = run.ending(spectrum_file);
  const std::string when = at_time(c, last.at(0).number("time"));
  std::vector<Plot> plots{
      {"spectrum", "Kinetic and magnetic spectra" + when, "k", "energy in a shell"},
      {"spectrum-elsasser", "Elsässer spectra" + when, "k", "energy in a shell"}};
  plots[0].curves = {curve_of("u", last, "k", "kinetic"), curve_of("b", last, "k", "magnetic")};
  plots[1].curves = {curve_of("z⁺", last, "k", "elsasser_plus"),
                     curve_of("z⁻", last, "k", "elsasser_minus")};

  std::map<double, Curve> totals;
  for_each_row(run.folder() / spectrum_file, [&](const Record& row) {
    totals[row.number("time")].add(row.number("k"), row.number("kinetic") + row.number("magnetic"));
  });
  Plot through_time{"spectrum-times", "The spectrum of u and b together", "k", "energy in a shell"};
  const long gaps = std::min(3L, std::ssize(totals) - 1);
  for (long k = 0; gaps > 0 && k <= gaps; ++k) {
    auto& [t, curve] = *std::next(totals.begin(), k * (std::ssize(totals) - 1) / gaps);
    curve.label = at_time(c, t).substr(2);
    through_time.curves.push_back(curve);
  }
  if (gaps > 0) plots.push_back(through_time);
  std::ranges::for_each(plots, trim_spectra);
  return plots;
}

std::vector<Plot> newton_plots(const StoredRun& run) {
  if (!run.has(newton_file)) return {};
  const Table steps = run.table(newton_file);
  Plot plot{"newton", "Newton's method, with steps that lengthen", "step", "residual,  τ",
            Axes::log_y};
  plot.curves = {curve_of("residual", steps, "step", "residual", Stroke::points),
                 curve_of("step in time, τ", steps, "step", "step_size", Stroke::points)};
  return {plot};
}

}  // namespace

void add_flow_plots(Page& page, const StoredRun& run) {
  const double noise = noise_of(run);
  page.plots(profile_plots(run, noise), "Profiles");
  if (run.as_run().output.spectrum) page.plots(spectrum_plots(run), "Spectra");
  if (run.as_run().marches()) page.plots(flow_plots(run, noise), "Through time");
}

std::vector<Plot> solver_plots(const StoredRun& run) {
  if (!run.as_run().marches()) return newton_plots(run);
  const Table history = run.thinned_history();
  std::vector<Plot> plots;
  add_history(plots, history, "", Axes::linear, {"iterations"});
  add_history(plots, history, "Divergence", Axes::log_y, {"div_u", "div_b"});
  add_history(plots, history, "", Axes::linear, {"balance_residual"});
  if (run.as_run().accuracy.governs_mesh)
    add_history(plots, history, "", Axes::linear, {"triangles"});
  if (run.as_run().method.step == 0)
    add_history(plots, history, "Step and error estimate", Axes::log_y, {"step_size", "lte"});
  return plots;
}

}  // namespace elsa
