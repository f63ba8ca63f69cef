#include "apps/draw/legend.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace elsa {
namespace {

constexpr double text_size = 13;
constexpr double sample_width = 34;
constexpr double line_height = 19;

}  // namespace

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
