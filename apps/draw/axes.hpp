// What surrounds a plot or a picture: axes with round ticks, and a legend.
#pragma once

#include <optional>

#include "apps/draw/canvas.hpp"

namespace elsa {

struct Tick {
  double value = 0;
  std::string text;
};

struct Axis {
  double low = 0;
  double high = 1;
  std::string label = {};
  bool is_log = false;
  std::vector<Tick> ticks = {};

  /// 0 at the low end, and 1 at the high end.
  [[nodiscard]] double share(double value) const;

  [[nodiscard]] double widest_tick() const;
};

constexpr double tick_size = 12;
constexpr double label_size = 14;

/// The least of 1, 2 and 5 times a power of ten that is not under this.
double round_step(double least);

/// With at most `room` gaps between its ticks. Far from zero the ticks count from a round origin,
/// which the label names.
Axis linear_axis(double low, double high, const std::string& label, double room);
Axis log_axis(double low, double high, const std::string& label, double room);

/// As 0.25 or 2.5×10⁻⁷.
std::string number_text(double value, int digits = 6);

/// Two axes, and where they lie on the canvas.
struct Chart {
  Axis x;
  Axis y;
  Rectangle area;

  [[nodiscard]] Vector2 place(const Vector2& point) const;
  void draw_grid(Canvas& canvas) const;
  void draw_axes(Canvas& canvas) const;
};

/// What draw_axes needs beside the area.
double room_left_of(const Axis& y);
constexpr double room_below = 46;

struct Look {
  std::optional<Pen> pen;
  int marker = -1;  ///< none if negative
  Colour colour = ink;
};

/// Circles, squares, triangles and so on, by the look's number.
void draw_marker(Canvas& canvas, const Look& look, const Vector2& at, double radius);

/// Says what each kind of line means. Its entries fill lines of the given width.
class Legend {
 public:
  explicit Legend(double width) : width_(width) {}

  void add(const std::string& label, const Look& look);
  [[nodiscard]] double height() const;
  void draw(Canvas& canvas, const Vector2& corner) const;

 private:
  struct Item {
    std::string label;
    Look look;
    Vector2 at;
  };

  double width_;
  Vector2 next_ = Vector2::Zero();
  std::vector<Item> items_;
};

}  // namespace elsa
