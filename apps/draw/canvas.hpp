// Lines, text and images on cairo's surfaces. y points down, and no other file includes cairo.
#pragma once

#include <cstdint>
#include <functional>

#include "apps/base/files.hpp"
#include "fem/mesh/mesh.hpp"

struct _cairo;  // NOLINT(bugprone-reserved-identifier): cairo's own name for cairo_t

namespace elsa {

using Colour = std::uint32_t;  ///< 0xRRGGBB
constexpr Colour ink = 0x1c2430;
constexpr Colour white = 0xffffff;

struct Pen {
  Colour colour = ink;
  double width = 1;
  std::vector<double> dashes = {};
  double opacity = 1;
};

/// Row by row from the top.
struct Pixels {
  int width = 0;
  int height = 0;
  std::vector<Colour> colours = {};
};

using Polyline = std::vector<Vector2>;

class Canvas {
 public:
  explicit Canvas(_cairo* context) : context_(context) {}

  void stroke(const std::vector<Polyline>& lines, const Pen& pen);
  void fill(const Polyline& outline, Colour colour);
  void image(Pixels pixels, const Rectangle& place);

  /// The anchor is the point of the text that comes to lie at `at`: (0, 0) its upper left corner,
  /// and (1, 1) its lower right.
  void text(const std::string& text, double size, const Vector2& at, const Vector2& anchor);

  /// Centred, and read from below.
  void text_upward(const std::string& text, double size, const Vector2& at);

  /// What the action draws outside the rectangle is left out.
  void clip(const Rectangle& inside, const std::function<void()>& action);

 private:
  _cairo* context_;
};

double text_width(const std::string& text, double size);

/// The largest size, up to the one given, at which the text is no wider than this.
double size_to_fit(const std::string& text, double size, double width);

/// Its size is in pixels, or in points. A length of 1 on the canvas is `scale` of those.
struct Drawing {
  int width = 0;
  int height = 0;
  double scale = 1;
  std::function<void(Canvas&)> paint;
};

Pixels render(const Drawing& drawing);

/// As .png, .pdf or .svg, by the ending of the name.
void save(const Drawing& drawing, const Path& file);

/// As .gif or .mp4, by the ending of the name. All frames have one size. If ffmpeg is missing, it
/// is installed as make would install it.
void write_movie(const Path& file, int count, const std::function<Pixels(int)>& frame);

}  // namespace elsa
