#include "apps/draw/plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "apps/draw/axes.hpp"
#include "apps/draw/colours.hpp"

namespace elsa {
namespace {

constexpr int plot_width = 480;
constexpr double area_height = 240;
constexpr double room_above = 36;

bool has_log_x(Axes axes) { return axes == Axes::log_log || axes == Axes::log_x; }
bool has_log_y(Axes axes) { return axes == Axes::log_log || axes == Axes::log_y; }

/// A curve as it is drawn.
struct Trace {
  std::string label;
  Look look;
  std::vector<Polyline> pieces;
  std::vector<Polyline> bars;
};

/// The points that the axes can show.
std::vector<Polyline> visible_pieces(const Curve& curve, Axes axes) {
  std::vector<Polyline> pieces(1);
  for (std::size_t i = 0; i < curve.x.size(); ++i) {
    const Vector2 point(curve.x[i], curve.y[i]);
    if (!point.allFinite()) {
      pieces.emplace_back();
    } else if ((!has_log_x(axes) || point.x() > 0) && (!has_log_y(axes) || point.y() > 0)) {
      pieces.back().push_back(point);
    }
  }
  std::erase_if(pieces, [](const Polyline& piece) { return piece.empty(); });
  return pieces;
}

std::vector<Polyline> bars_of(const Curve& curve, Axes axes) {
  std::vector<Polyline> bars;
  for (std::size_t i = 0; i < curve.bars.size(); ++i) {
    const double low = curve.y[i] - curve.bars[i];
    if (curve.bars[i] > 0 && std::isfinite(low))
      bars.push_back({{curve.x[i], has_log_y(axes) ? std::max(low, curve.y[i] / 10) : low},
                      {curve.x[i], curve.y[i] + curve.bars[i]}});
  }
  return bars;
}

Look look_of(Stroke stroke, int index) {
  static const std::array<std::vector<double>, 5> dashes{
      {{}, {7, 3}, {2, 2}, {8, 2, 2, 2}, {4, 4}}};
  const std::vector<double>& dash = dashes.at(index % dashes.size());
  const Colour colour = distinct_colour(index);
  if (stroke == Stroke::reference)
    return {Pen{0x000000, 1, dashes.at((index + 1) % dashes.size())}};
  if (stroke == Stroke::dots) return {std::nullopt, index, colour};
  return {Pen{colour, 2.2, dash}, stroke == Stroke::points ? index : -1, colour};
}

std::vector<Trace> traces_of(const Plot& plot) {
  std::vector<Trace> traces;
  std::array<int, 2> looks_used{};  // by ordinary curves, and by references
  for (const Curve& curve : plot.curves) {
    const std::vector<Polyline> pieces = visible_pieces(curve, plot.axes);
    const int index = looks_used.at(curve.stroke == Stroke::reference ? 1 : 0)++;
    if (pieces.empty()) continue;
    traces.push_back(
        {curve.label, look_of(curve.stroke, index), pieces, bars_of(curve, plot.axes)});
    const std::size_t few = curve.stroke == Stroke::reference ? 1 : 8;
    if (pieces.size() == 1 && pieces[0].size() <= few) traces.back().look.marker = index;
  }
  return traces;
}

/// With a margin of this share of its length at each end.
Axis axis_for(double low, double high, const std::string& label, bool is_log, double margin,
              double room) {
  if (is_log && high > 3 * low) {  // a narrower range would hold no tick
    const double factor = std::exp(0.04 * (std::log(high) - std::log(low)));
    return log_axis(low / factor, high * factor, label, room);
  }
  const double size = std::max(std::abs(low), std::abs(high));
  double pad = margin * (high - low);
  if (high - low <= 1e-12 * size + 1e-290) pad = size > 1e-280 ? 0.05 * size : 1;
  return linear_axis(low - pad, high + pad, label, room);
}

/// They stand at 0, 1, 2 … Of many, only some are written.
Axis axis_of_names(const std::vector<std::string>& names, const std::string& label) {
  Axis axis{-0.5, static_cast<double>(names.size()) - 0.5, label};
  for (std::size_t k = 0; k < names.size(); k += 1 + (names.size() - 1) / 8)
    axis.ticks.push_back({static_cast<double>(k), names[k]});
  return axis;
}

Chart chart_for(const Plot& plot, const std::vector<Trace>& traces) {
  std::vector<Vector2> points;
  bool has_markers = false;
  for (const Trace& trace : traces) {
    has_markers |= trace.look.marker >= 0;
    for (const Polyline& piece : trace.pieces)
      points.insert(points.end(), piece.begin(), piece.end());
    for (const Polyline& bar : trace.bars) points.insert(points.end(), bar.begin(), bar.end());
  }
  const auto [low, high] = points.empty() ? Rectangle() : bounding_box(points);
  const bool is_drawn = !points.empty();
  Axis x = axis_for(low.x(), high.x(), plot.x_label, is_drawn && has_log_x(plot.axes),
                    has_markers ? 0.04 : 0, 7);
  Axis y = axis_for(low.y(), high.y(), plot.y_label, is_drawn && has_log_y(plot.axes), 0.05, 8);
  const auto is_count = [](const Vector2& point) {
    return point.y() == std::round(point.y()) && std::abs(point.y()) < 1e6;
  };
  if (high.y() - low.y() < 6 && std::ranges::all_of(points, is_count))
    y = linear_axis(low.y() - 1, high.y() + 1, plot.y_label, high.y() - low.y() + 2);
  if (!plot.x_names.empty()) x = axis_of_names(plot.x_names, plot.x_label);
  const double right = plot_width - std::clamp(x.widest_tick() / 2 + 4, 14.0, 40.0);
  return {x, y, {{room_left_of(y), room_above}, {right, room_above + area_height}}};
}

void draw_trace(Canvas& canvas, const Chart& chart, Trace trace) {
  for (Polyline& piece : trace.pieces) {
    for (Vector2& point : piece) point = chart.place(point);
  }
  for (const Polyline& bar : trace.bars) {
    const Vector2 low = chart.place(bar[0]);
    const Vector2 high = chart.place(bar[1]);
    const Vector2 cap(6, 0);
    canvas.stroke({{low, high}, {low - cap, low + cap}, {high - cap, high + cap}}, {});
  }
  if (trace.look.pen) canvas.stroke(trace.pieces, *trace.look.pen);
  for (const Polyline& piece : trace.pieces) {
    for (const Vector2& at : piece)
      draw_marker(canvas, trace.look, at, piece.size() > 40 ? 1.6 : 3.2);
  }
}

std::string as_csv(const Plot& plot, const std::vector<Trace>& traces) {
  std::string text = Record()
                         .add("", "curve")
                         .add("", inert_cell(plot.x_label))
                         .add("", inert_cell(plot.y_label))
                         .row();
  for (const Trace& trace : traces) {
    for (const Polyline& piece : trace.pieces) {
      for (const Vector2& at : piece)
        text += Record().add("", inert_cell(trace.label)).add("", at.x()).add("", at.y()).row();
    }
  }
  return text;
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
  const std::vector<Trace> traces = traces_of(plot);
  const Chart chart = chart_for(plot, traces);
  Legend legend(plot_width - chart.area.low.x() - 6);
  for (const Trace& trace : traces) {
    if (plot.curves.size() > 1) legend.add(trace.label, trace.look);
  }
  const double bottom = chart.area.high.y() + room_below + 2;
  const auto paint = [&](Canvas& canvas) {
    canvas.text(plot.title, size_to_fit(plot.title, 15, plot_width - 20), {plot_width / 2, 12},
                {0.5, 0});
    if (traces.empty()) {
      canvas.text("all values are zero", label_size, {plot_width / 2, bottom / 2}, {0.5, 0.5});
      return;
    }
    chart.draw_grid(canvas);
    chart.draw_axes(canvas);
    for (const Trace& trace : traces) draw_trace(canvas, chart, trace);
    legend.draw(canvas, {chart.area.low.x(), bottom});
  };
  const Drawing drawing{plot_width, static_cast<int>(bottom + legend.height()) + 2, 1, paint};
  for (const char* ending : {".svg", ".pdf"}) save(drawing, folder / (plot.name + ending));
  write_file(folder / (plot.name + ".csv"), as_csv(plot, traces));
}

void draw(const Map& map, const Path& folder) {
  const Vector2 counts(map.x_names.size(), map.y_names.size());
  const Axis y = axis_of_names(map.y_names, map.y_label);
  const Chart chart{
      axis_of_names(map.x_names, map.x_label),
      y,
      {{room_left_of(y), room_above}, {plot_width - room_for_bar, room_above + area_height}}};
  Spread spread{HUGE_VAL, -HUGE_VAL};
  for (const double value : map.values)
    spread = {std::fmin(spread.low, value), std::fmax(spread.high, value)};
  const ColourRange range = fit_range({spread}, 0);
  const auto paint = [&](Canvas& canvas) {
    canvas.text(map.title, size_to_fit(map.title, 15, plot_width - 20), {plot_width / 2, 12},
                {0.5, 0});
    const Vector2 size = (chart.area.high - chart.area.low).cwiseQuotient(counts);
    for (std::size_t k = 0; k < map.values.size(); ++k) {  // a browser would blur an image of them
      const auto [column, row] = std::div(static_cast<int>(k), static_cast<int>(counts.y()));
      const Vector2 low = chart.area.low + size.cwiseProduct(Vector2(column, counts.y() - 1 - row));
      const Vector2 high = low + size;
      canvas.fill({low, {high.x(), low.y()}, high, {low.x(), high.y()}},
                  range.colour_of(map.values[k]));
      if (std::isnan(map.values[k]))
        canvas.text("none", size_to_fit("none", 12, 0.8 * size.minCoeff()), low + size / 2,
                    {0.5, 0.5});
    }
    chart.draw_axes(canvas);
    const double left = chart.area.high.x() + 16;
    draw_bar(canvas, {{left, chart.area.low.y()}, {left + 14, chart.area.high.y()}}, range, spread);
  };
  const Drawing drawing{plot_width, static_cast<int>(chart.area.high.y() + room_below) + 4, 1,
                        paint};
  for (const char* ending : {".svg", ".pdf"}) save(drawing, folder / (map.name + ending));
  Table table;
  for (std::size_t k = 0; k < map.values.size(); ++k) {
    table.emplace_back()
        .add(inert_cell(map.x_label), map.x_names[k / map.y_names.size()])
        .add(inert_cell(map.y_label), map.y_names[k % map.y_names.size()])
        .add(map.title, map.values[k]);
  }
  write_file(folder / (map.name + ".csv"), to_csv(table));
}

}  // namespace elsa
