// Says what each kind of line means.
#pragma once

#include <optional>

#include "apps/draw/canvas.hpp"

namespace elsa {

struct Look {
  std::optional<Pen> pen;
  int marker = -1;  ///< none if negative
  Colour colour = ink;
};

/// Circles, squares, triangles and so on, by the look's number.
void draw_marker(Canvas& canvas, const Look& look, const Vector2& at, double radius);

/// Its entries fill lines of the given width.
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
