#include "apps/draw/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

// Of the legend.
constexpr double text_size = 13;
constexpr double sample_width = 34;
constexpr double line_height = 19;

std::string with_minus(const std::string& text) { return replace_all(text, "-", "−"); }

std::string power_of_ten(int exponent) {
  constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "10";
  for (const char c : std::to_string(exponent)) text += c == '-' ? "⁻" : raised.at(c - '0');
  return text;
}

std::string scientific(double value, int digits) {
  if (value == 0) return "0";
  const std::vector<std::string> parts = split(fmt::format("{:.{}e}", value, digits - 1), 'e');
  const std::string factor = fmt::format("{:.{}g}", std::stod(parts.at(0)), digits);
  return (factor == "1" ? "" : with_minus(factor) + "×") + power_of_ten(std::stoi(parts.at(1)));
}

bool is_moderate(double value) { return std::abs(value) >= 1e-3 && std::abs(value) < 1e5; }

}  // namespace

double Axis::share(double value) const {
  return is_log ? (std::log(value) - std::log(low)) / (std::log(high) - std::log(low))
                : (value - low) / (high - low);
}

double Axis::widest_tick() const {
  double width = 0;
  for (const Tick& tick : ticks) width = std::max(width, text_width(tick.text, tick_size));
  return width;
}

double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-6)) return factor * power;
  }
  return 10 * power;
}

std::string number_text(double value, int digits) {
  if (!is_moderate(value)) return scientific(value, digits);
  return with_minus(fmt::format("{}", std::stod(fmt::format("{:.{}g}", value, digits))));
}

Axis linear_axis(double low, double high, const std::string& label, double room) {
  Axis axis{low, high, label};
  const double step = round_step((high - low) / std::max(room, 2.0));
  const double unit = std::pow(10.0, std::ceil(std::log10(high - low)) + 1);
  const double origin = std::abs(low) > 1e5 * step ? unit * std::round(low / unit) : 0;
  if (origin != 0)
    axis.label = fmt::format("{} {} {:.15g}", label, origin > 0 ? "−" : "+", std::abs(origin));

  const bool is_plain = is_moderate(std::max(std::abs(low - origin), std::abs(high - origin)));
  const long first = std::lround(std::ceil((low - origin) / step - 1e-4));
  for (long k = first; static_cast<double>(k) <= (high - origin) / step + 1e-4; ++k) {
    const double value = static_cast<double>(k) * step;
    axis.ticks.push_back({origin + value, is_plain ? with_minus(fmt::format("{:.8g}", value))
                                                   : scientific(value, 8)});
  }
  return axis;
}

Axis log_axis(double low, double high, const std::string& label, double room) {
  Axis axis{low, high, label, true};
  const double decades = std::log10(high) - std::log10(low);
  const int stride = static_cast<int>(std::ceil(decades / room));
  const auto first = static_cast<int>(std::floor(std::log10(low)));
  const bool is_plain = is_moderate(low) && is_moderate(high);
  for (int exponent = first; exponent <= std::log10(high); ++exponent) {
    for (const double factor : {1, 2, 5}) {
      const double value = factor * std::pow(10.0, exponent);
      const bool is_wanted = decades < 2 || (factor == 1 && exponent % stride == 0);
      if (is_wanted && value >= low && value <= high)
        axis.ticks.push_back({value, is_plain ? number_text(value) : scientific(value, 6)});
    }
  }
  return axis;
}

Vector2 Chart::place(const Vector2& point) const {
  return {std::lerp(area.low.x(), area.high.x(), x.share(point.x())),
          std::lerp(area.high.y(), area.low.y(), y.share(point.y()))};
}

void Chart::draw_grid(Canvas& canvas) const {
  const Pen faint{0xe1e5ea, 0.8};
  for (const Tick& tick : x.ticks)
    canvas.stroke({{place({tick.value, y.low}), place({tick.value, y.high})}}, faint);
  for (const Tick& tick : y.ticks)
    canvas.stroke({{place({x.low, tick.value}), place({x.high, tick.value})}}, faint);
}

void Chart::draw_axes(Canvas& canvas) const {
  const Pen pen{0x5b6675, 0.8};
  const Vector2 corner(area.low.x(), area.high.y());
  canvas.stroke({{area.low, corner, area.high}}, pen);
  const double gap =
      (area.high - area.low).x() / std::max(1.0, static_cast<double>(x.ticks.size()));
  const double size = tick_size * std::min(1.0, 0.95 * gap / std::max(x.widest_tick(), 1.0));
  for (const Tick& tick : x.ticks) {
    const Vector2 at = place({tick.value, y.low});
    canvas.stroke({{at, at + Vector2(0, 4)}}, pen);
    canvas.text(tick.text, size, at + Vector2(0, 9), {0.5, 0});
  }
  for (const Tick& tick : y.ticks) {
    const Vector2 at = place({x.low, tick.value});
    canvas.stroke({{at, at - Vector2(4, 0)}}, pen);
    canvas.text(tick.text, tick_size, at - Vector2(7, 0), {1, 0.5});
  }
  const Vector2 middle = (area.low + area.high) / 2;
  canvas.text(x.label, label_size, {middle.x(), area.high.y() + 28}, {0.5, 0});
  canvas.text_upward(y.label, size_to_fit(y.label, label_size, (area.high - area.low).y() + 60),
                     {area.low.x() - room_left_of(y) + 14, middle.y()});
}

double room_left_of(const Axis& y) { return y.widest_tick() + 37; }

void draw_marker(Canvas& canvas, const Look& look, const Vector2& at, double radius) {
  if (look.marker < 0) return;
  constexpr std::array<std::pair<int, double>, 5> polygons{
      {{16, 0}, {4, 0.5}, {3, 0}, {4, 0}, {3, 0.5}}};
  const auto [corners, turn] = polygons.at(look.marker % polygons.size());
  Polyline outline;
  for (int k = 0; k < corners; ++k) {
    const double angle = 2 * std::numbers::pi * (k + turn) / corners;
    outline.emplace_back(at + radius * (0.9 + 1.4 / corners) *
                                  Vector2(std::sin(angle), -std::cos(angle)));
  }
  canvas.fill(outline, look.colour);
}

void Legend::add(const std::string& label, const Look& look) {
  const double width = sample_width + text_width(label, text_size);
  if (next_.x() > 0 && next_.x() + width > width_) next_ = {0, next_.y() + line_height};
  items_.push_back({label, look, next_});
  next_.x() += width + 16;
}

double Legend::height() const { return items_.empty() ? 0 : next_.y() + line_height + 4; }

void Legend::draw(Canvas& canvas, const Vector2& corner) const {
  for (const auto& [label, look, offset] : items_) {
    const Vector2 at = corner + offset + Vector2(0, line_height / 2);
    if (look.pen) canvas.stroke({{at, at + Vector2(sample_width - 6, 0)}}, *look.pen);
    draw_marker(canvas, look, at + Vector2(sample_width / 2 - 3, 0), 3.2);
    canvas.text(label, size_to_fit(label, text_size, width_ - sample_width),
                at + Vector2(sample_width, 0), {0, 0.5});
  }
}

}  // namespace elsa
