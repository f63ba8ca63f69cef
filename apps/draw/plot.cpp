#include "apps/draw/plot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "apps/draw/gnuplot.hpp"

namespace elsa {
namespace {

/// Those that the axes can show.
Curve visible_points(const Curve& curve, Axes axes) {
  Curve visible{curve.label, {}, {}, curve.stroke};
  for (std::size_t i = 0; i < curve.x.size(); ++i) {
    const bool hidden = (axes != Axes::linear && curve.y[i] <= 0) ||
                        (axes == Axes::log_log && curve.x[i] <= 0) || !std::isfinite(curve.y[i]);
    if (!hidden) visible.add(curve.x[i], curve.y[i]);
  }
  return visible;
}

std::string style(const Curve& curve, int index) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
  constexpr std::array markers{7, 4, 9, 12, 2, 10};
  if (curve.stroke == Stroke::reference) {
    return fmt::format("lines lc 'black' lw 1 dt {}", index % 5 + 1);
  }
  const std::string look = fmt::format("lc '{}' pt {}", colours[index % 6], markers[index % 6]);
  if (curve.stroke == Stroke::dots) return fmt::format("points {} ps 0.4", look);
  const std::size_t spacing = curve.stroke == Stroke::line ? 1 + curve.x.size() / (11 + index) : 1;
  return fmt::format("linespoints {} ps 0.7 lw 1.5 dt {} pi {}", look, index % 5 + 1, spacing);
}

/// gnuplot cannot find a range for values that are all alike, and prints poor labels for a narrow
/// one.
std::string axis_settings(char axis, bool logarithmic, const std::vector<double>& values) {
  const auto [low, high] = std::ranges::minmax(values);
  const double size = std::max(std::abs(low), std::abs(high));
  std::string text;
  if (logarithmic && high > 3 * low) {  // a narrower range would hold no tick
    text = fmt::format("set logscale {}\n", axis);
    if (high < 30 * low) text = fmt::format("set logscale {0} 2\nset format {0} '%.3g'\n", axis);
    if (low < 1e-3 && high >= 30 * low) text += fmt::format("set format {} '%.0e'\n", axis);
    return text + fmt::format("set {}range [{}:{}]\n", axis, low / 1.3, high * 1.3);
  }
  if (high - low > 1e-5 * size) {
    return axis == 'x' ? fmt::format("set xrange [{}:{}]\n", low, high) : "";
  }
  const double pad = size > 1e-300 ? 0.05 * size : 1;
  return fmt::format("set {}range [{}:{}]\n", axis, low - pad, high + pad);
}

}  // namespace

Curve curve_of(const std::string& label, const Table& table, const std::string& x,
               const std::string& y, Stroke stroke) {
  Curve curve{label, {}, {}, stroke};
  for (const Record& row : table) {
    if (row.maybe(x) && row.maybe(y)) curve.add(row.number(x), row.number(y));
  }
  return curve;
}

void draw(const Plot& plot, const Path& folder) {
  std::string data = "curve,x,y\n";
  std::vector<std::string> parts;
  Curve all;
  std::array<int, 2> styles_used{};  // by ordinary curves, and by references
  for (const Curve& whole : plot.curves) {
    const Curve curve = visible_points(whole, plot.axes);
    if (curve.x.empty()) continue;
    parts.push_back(
        fmt::format("data skip 1 every ::{}::{} using 2:3 title {} with {}", all.x.size(),
                    all.x.size() + curve.x.size() - 1, gnuplot_text(curve.label),
                    style(curve, styles_used[curve.stroke == Stroke::reference ? 1 : 0]++)));
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      data += Record().add("", curve.label).add("", curve.x[i]).add("", curve.y[i]).row();
      all.add(curve.x[i], curve.y[i]);
    }
  }
  if (parts.empty()) {
    parts.emplace_back("NaN title 'all values are zero'");
    all.add(1, 1);
  }
  write_file(folder / (plot.name + ".csv"), data);
  run_gnuplot(
      folder, plot.name,
      fmt::format("set terminal svg size 600,420 dynamic noenhanced font 'sans-serif,15' "
                  "background 'white'\nset output {}\nset datafile separator ','\ndata = {}\n"
                  "set format '%g'\nset title {}\nset xlabel {} offset 0,0.4\nset ylabel "
                  "{}\n{}{}set grid lc '#cccccc'\n"
                  "set key {}\nset rmargin 4\nplot {}\n"
                  "set terminal pdfcairo size 15cm,10.5cm noenhanced font 'sans-serif,13'\n"
                  "set output {}\nreplot\n",
                  gnuplot_text(plot.name + ".svg"), gnuplot_text(plot.name + ".csv"),
                  gnuplot_text(plot.title), gnuplot_text(plot.x_label), gnuplot_text(plot.y_label),
                  axis_settings('x', plot.axes == Axes::log_log, all.x),
                  axis_settings('y', plot.axes != Axes::linear, all.y),
                  plot.curves.size() > 1 ? "below Left reverse height 1 font ',13'" : "off",
                  fmt::join(parts, ", \\\n     "), gnuplot_text(plot.name + ".pdf")));
}

}  // namespace elsa
