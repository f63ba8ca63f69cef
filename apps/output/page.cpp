#include "apps/output/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "apps/case/document.hpp"
#include "apps/common/warnings.hpp"
#include "apps/draw/gnuplot.hpp"
#include "apps/draw/picture.hpp"
#include "apps/output/folder.hpp"
#include "apps/output/quantities.hpp"

namespace elsa {
namespace {

/// A few thousand rows, evenly spread, and the last. So a long run needs no more memory to plot.
Table thinned_rows(const Path& file, long count) {
  const long stride = (count / 4000) | 1;  // odd, so that an alternating error stays visible
  std::ifstream in(file);
  std::string text;
  std::string line;
  for (long row = -1; std::getline(in, line); ++row) {
    if (row < 0 || row % stride == 0 || row == count - 1) text.append(line).append("\n");
  }
  return parse_csv(text);
}

std::vector<Plot> history_plots(const Case& c, const Table& history) {
  std::vector<Plot> plots;
  const auto add = [&](const std::string& title, Axes axes,
                       const std::vector<std::string>& columns) {
    Plot plot{fmt::format("{}/history-{}", picture_folder, plots.size() + 1), title, "t",
              columns.size() == 1 ? columns[0] : "value", axes};
    for (const std::string& name : columns) {
      if (!history[0].has(name) || largest_size(column(history, name)) == 0) continue;
      plot.curves.push_back(curve_of(name, history, "time", name));
    }
    if (plot.curves.size() == 1) plot.y_label = plot.curves[0].label;
    if (!plot.curves.empty()) plots.push_back(plot);
  };
  add("Energies and cross-helicity", Axes::linear,
      {"kinetic", "magnetic_induced", "cross_helicity"});
  add("Largest vorticity and current", Axes::linear, {"max_vorticity", "max_current"});
  add("L² errors", Axes::log_y, {"error_u", "error_b"});
  add("Divergence", Axes::log_y, {"div_u", "div_b"});
  add("What the energy balance leaves over", Axes::linear, {"balance_residual"});
  add("Flow rate along z", Axes::linear, {"flow_rate"});
  add("Magnetic helicity", Axes::linear, {"magnetic_helicity"});
  add("Iterations", Axes::linear, {"iterations"});
  if (c.time.adaptive) add("Step and error estimate", Axes::log_y, {"step_size", "lte"});
  for (const Integral& integral : c.output.integrals)
    add("Integral: " + integral.name, Axes::linear, {integral.name});
  return plots;
}

void add_pictures(Page& page, const Case& c, const Path& folder, const RunState& state) {
  make_folder(folder / picture_folder);
  page.heading("Fields");
  page.film(film_of_run(folder, state.output_times, c.problem.mesh));
  page.heading("History");
  page.plots(history_plots(c, thinned_rows(folder / "history.csv", state.history.steps + 1)));

  std::vector<Plot> profiles;
  profiles.reserve(c.output.lines.size());
  for (const Line& line : c.output.lines) {
    profiles.push_back(profile_plot(last_profile(folder / ("line-" + line.name + ".csv")),
                                    fmt::format("{}/line-{}", picture_folder, profiles.size() + 1),
                                    line.name));
  }
  if (!profiles.empty()) page.heading("Profiles");
  page.plots(profiles);

  const Picture mesh{fmt::format("{}/mesh", picture_folder),
                     fmt::format("{} triangles", c.problem.mesh.cell_count())};
  draw(mesh, c.problem.mesh, folder);
  remove_sources(mesh, folder);
  page.heading("Mesh");
  page.images({{mesh.name + ".png", mesh.title, is_wide(c.problem.mesh)}});
}

}  // namespace

std::vector<FilmFrame> film_of_run(const Path& folder, const std::vector<double>& output_times,
                                   const Mesh& mesh, const std::string& prefix) {
  std::vector<FilmFrame> frames;
  for (std::size_t k = 0; k < output_times.size(); ++k) {
    FilmFrame frame{fmt::format("t = {:g}", output_times[k]), {}};
    for (const Quantity& quantity : quantities()) {
      const std::string file = fmt::format("{}-{}.png", frame_picture(k), quantity.name);
      if (exists(folder / file))
        frame.images.push_back({prefix + file, quantity.picture, is_wide(mesh)});
    }
    if (!frame.images.empty()) frames.push_back(frame);
  }
  return frames;
}

Table last_profile(const Path& file) {
  std::ifstream in(file);
  std::string header;
  std::getline(in, header);
  std::string rows;
  for (std::string line; std::getline(in, line);) {
    if (!rows.starts_with(line.substr(0, line.find(',') + 1))) rows.clear();  // a new time
    rows.append(line).append("\n");
  }
  return parse_csv(header + "\n" + rows);
}

Plot profile_plot(const Table& rows, const std::string& file_name, const std::string& line_name) {
  Plot plot{file_name, fmt::format("Line {}, t = {:g}", line_name, rows.at(0).number("time")),
            "distance along the line", "value"};
  double size = 0;
  std::vector<Curve> curves;
  for (const std::string name : {"ux", "uy", "uz", "bx", "by", "bz"}) {
    if (!rows[0].has(name)) continue;
    curves.push_back(curve_of(name, rows, "distance", name));
    size = std::max(size, largest_size(curves.back().y));
  }
  for (const Curve& curve : curves) {
    if (largest_size(curve.y) < 1e-3 * size) continue;
    plot.curves.push_back(curve);
    if (!rows[0].has("exact_ux")) continue;
    plot.curves.push_back(curve_of("exact " + curve.label, rows, "distance", "exact_" + curve.label,
                                   Stroke::reference));
  }
  if (plot.curves.size() == 1) plot.y_label = plot.curves[0].label;
  return plot;
}

void write_run_page(const Case& c, const Path& folder, const RunState& state) {
  const History& history = state.history;
  Page page(c.title, folder);
  page.paragraph(fmt::format(
      "{} steps of {} to t = {:g}, on {} triangles with {} elements. ν = {:g}, νₘ = {:g}, B₀ = {}.",
      history.steps, describe(c.method), history.now().t, c.problem.mesh.cell_count(),
      name_of(c.problem.elements), c.problem.physics.nu, c.problem.physics.nu_m,
      to_string(c.problem.physics.b0)));
  for (const auto& [name, text] : state.said) {
    name.starts_with("warning") ? page.warning("Warning: " + text + ".")
                                : page.paragraph(text + ".");
  }
  if (c.output.pictures) {
    try_to_draw([&] { add_pictures(page, c, folder, state); });
  } else if (!has_gnuplot()) {
    page.warning("There are no plots or pictures, because gnuplot is not installed.");
  }
  page.heading("The case");
  page.code(to_toml(c.document));
  page.write();
}

}  // namespace elsa
