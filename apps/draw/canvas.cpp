#include "apps/draw/canvas.hpp"

#include <cairo/cairo-pdf.h>
#include <cairo/cairo-svg.h>
#include <cairo/cairo.h>
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <numbers>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;
using Context = std::unique_ptr<cairo_t, decltype(&cairo_destroy)>;

void check(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS)
    throw std::runtime_error(fmt::format("cannot draw: {}", cairo_status_to_string(status)));
}

/// A surface on these very pixels.
Surface surface_on(Pixels& pixels) {
  return {cairo_image_surface_create_for_data(
              reinterpret_cast<unsigned char*>(pixels.colours.data()), CAIRO_FORMAT_RGB24,
              pixels.width, pixels.height, 4 * pixels.width),
          cairo_surface_destroy};
}

void set_colour(cairo_t* context, Colour colour, double opacity = 1) {
  const auto part = [&](unsigned shift) { return (colour >> shift & 255U) / 255.0; };
  cairo_set_source_rgba(context, part(16), part(8), part(0), opacity);
}

/// Without hinting, so that the width of a text is in proportion to its size.
void set_font(cairo_t* context, double size) {
  cairo_select_font_face(context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(context, size);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(context, options);
  cairo_font_options_destroy(options);
}

struct Measured {
  std::string text;
  double width = 0;  ///< at size 1
};

/// cairo takes only UTF-8, which the name of a file or of a mesh's part need not be.
Measured measure(const std::string& given) {
  constexpr double size = 16;
  Pixels pixel{1, 1, {white}};
  const Context context(cairo_create(surface_on(pixel).get()), cairo_destroy);
  set_font(context.get(), size);
  std::string text = printable(given);
  cairo_text_extents_t extents{};
  cairo_text_extents(context.get(), text.c_str(), &extents);
  if (cairo_status(context.get()) != CAIRO_STATUS_INVALID_STRING)
    return {text, extents.x_advance / size};
  std::ranges::replace_if(text, [](unsigned char c) { return c > 127; }, '?');
  return {text, 0.6 * static_cast<double>(text.size())};
}

void trace(cairo_t* context, const Polyline& line) {
  cairo_new_sub_path(context);
  for (const Vector2& point : line) cairo_line_to(context, point.x(), point.y());
}

void paint(const Drawing& drawing, const Surface& surface) {
  const Context context(cairo_create(surface.get()), cairo_destroy);
  set_colour(context.get(), white);
  cairo_paint(context.get());
  cairo_scale(context.get(), drawing.scale, drawing.scale);
  Canvas canvas(context.get());
  drawing.paint(canvas);
  check(cairo_status(context.get()));
  cairo_surface_finish(surface.get());
  check(cairo_surface_status(surface.get()));
}

cairo_status_t append(void* bytes, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
  return CAIRO_STATUS_SUCCESS;
}

}  // namespace

void Canvas::stroke(const std::vector<Polyline>& lines, const Pen& pen) {
  set_colour(context_, pen.colour, pen.opacity);
  cairo_set_line_width(context_, pen.width);
  cairo_set_line_join(context_, CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash(context_, pen.dashes.data(), static_cast<int>(pen.dashes.size()), 0);
  for (const Polyline& line : lines) trace(context_, line);
  cairo_stroke(context_);
}

void Canvas::fill(const Polyline& outline, Colour colour) {
  set_colour(context_, colour);
  trace(context_, outline);
  cairo_fill(context_);
}

void Canvas::image(Pixels pixels, const Rectangle& place) {
  const Surface surface = surface_on(pixels);
  const Vector2 size = place.high - place.low;
  cairo_save(context_);
  cairo_translate(context_, place.low.x(), place.low.y());
  cairo_scale(context_, size.x() / pixels.width, size.y() / pixels.height);
  cairo_set_source_surface(context_, surface.get(), 0, 0);
  cairo_pattern_set_filter(cairo_get_source(context_), CAIRO_FILTER_NEAREST);
  cairo_paint(context_);
  cairo_restore(context_);
  cairo_surface_finish(surface.get());  // a PDF, which is written later, now takes its own copy
}

void Canvas::text(const std::string& text, double size, const Vector2& at, const Vector2& anchor) {
  constexpr double height_of_digits = 0.73;
  const Measured measured = measure(text);
  set_font(context_, size);
  set_colour(context_, ink);
  cairo_move_to(context_, at.x() - anchor.x() * size * measured.width,
                at.y() + (1 - anchor.y()) * size * height_of_digits);
  cairo_show_text(context_, measured.text.c_str());
  cairo_new_path(context_);
}

void Canvas::text_upward(const std::string& text, double size, const Vector2& at) {
  cairo_save(context_);
  cairo_translate(context_, at.x(), at.y());
  cairo_rotate(context_, -std::numbers::pi / 2);
  this->text(text, size, {0, 0}, {0.5, 0.5});
  cairo_restore(context_);
}

void Canvas::clip(const Rectangle& inside, const std::function<void()>& action) {
  const Vector2 size = inside.high - inside.low;
  cairo_save(context_);
  cairo_rectangle(context_, inside.low.x(), inside.low.y(), size.x(), size.y());
  cairo_clip(context_);
  action();
  cairo_restore(context_);
}

double text_width(const std::string& text, double size) { return size * measure(text).width; }

double size_to_fit(const std::string& text, double size, double width) {
  return size * width / std::max(width, text_width(text, size));
}

Pixels render(const Drawing& drawing) {
  Pixels pixels{drawing.width, drawing.height};
  pixels.colours.resize(static_cast<std::size_t>(drawing.width) * drawing.height);
  paint(drawing, surface_on(pixels));
  return pixels;
}

void save(const Drawing& drawing, const Path& file) {
  std::string bytes;
  if (ending_of(file) == ".png") {
    Pixels pixels = render(drawing);
    check(cairo_surface_write_to_png_stream(surface_on(pixels).get(), append, &bytes));
  } else {
    const auto create = ending_of(file) == ".pdf" ? cairo_pdf_surface_create_for_stream
                                                  : cairo_svg_surface_create_for_stream;
    paint(drawing, {create(append, &bytes, drawing.width, drawing.height), cairo_surface_destroy});
  }
  write_file(file, bytes);
}

}  // namespace elsa
