#include "apps/draw/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "apps/draw/axes.hpp"
#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

constexpr double room_for_title = 44;
constexpr double room_for_axis = 80;

/// Width over height. A very thin domain is stretched.
double aspect_of(const Rectangle& box) {
  return std::clamp((box.high - box.low).x() / (box.high - box.low).y(), 0.2, 10.0);
}

Pen pen_of(const Mark& mark, int index) {
  constexpr std::array<Colour, 3> alarming{0xff0000, 0x9900ff, 0xffaa00};
  return mark.is_doubt ? Pen{alarming.at(index % alarming.size()), 11, {}, 0.45}
                       : Pen{distinct_colour(index), 4};
}

Legend legend_of(const std::vector<Mark>& marks, double width) {
  constexpr int most_parts = 40;
  Legend legend(width);
  for (int i = 0; i < std::ssize(marks); ++i) {
    if (i < most_parts || marks[i].is_doubt) legend.add(marks[i].label, {pen_of(marks[i], i)});
  }
  return legend;
}

void stroke(Canvas& canvas, const Chart& chart, std::vector<Polyline> lines, const Pen& pen) {
  // cairo's coordinates have 24 bits before the point, so a line is cut to the box's surroundings.
  const Vector2 low(chart.x.low, chart.y.low);
  const Vector2 size = Vector2(chart.x.high, chart.y.high) - low;
  for (Polyline& line : lines) {
    for (Vector2& point : line)
      point = chart.place(point.cwiseMax(low - 500 * size).cwiseMin(low + 500 * size));
  }
  canvas.stroke(lines, pen);
}

void draw_edges(Canvas& canvas, const Chart& chart, const Picture& picture, const Mesh& mesh) {
  std::vector<Polyline> lines;
  for (int e = 0; (!picture.colour || picture.has_edges) && e < mesh.edge_count(); ++e)
    lines.push_back(trace_edge(mesh, e));
  if (picture.colour) stroke(canvas, chart, lines, {white, 0.8, {}, 0.55});  // for dark colours
  stroke(canvas, chart, lines, picture.colour ? Pen{ink, 0.3} : Pen{0x5b6675U, 0.5});
  lines.clear();
  for (const BoundaryEdge& edge : mesh.boundary) lines.push_back(trace_edge(mesh, edge.edge));
  stroke(canvas, chart, lines, {ink, 1});
  for (int i = 0; i < std::ssize(picture.marks); ++i) {
    lines.clear();
    for (const auto& [a, b] : picture.marks[i].edges) lines.push_back({a, b});
    stroke(canvas, chart, lines, pen_of(picture.marks[i], i));
  }
}

/// Dark on light colours, and light on dark ones.
void draw_contours(Canvas& canvas, const Chart& chart, const std::vector<Polyline>& pieces,
                   const Pixels& under) {
  const auto index = [](double share, int count) {
    return static_cast<std::size_t>(std::clamp(share * count, 0.0, count - 1.0));
  };
  std::map<Colour, std::vector<Polyline>> by_colour;
  for (const Polyline& piece : pieces) {
    const Colour colour =
        under.colours[index(1 - chart.y.share(piece[0].y()), under.height) * under.width +
                      index(chart.x.share(piece[0].x()), under.width)];
    by_colour[(colour >> 8U & 255U) > 150 ? ink : white].push_back(
        piece);  // green stands for lightness
  }
  canvas.clip(chart.area, [&] {
    for (const auto& [colour, lines] : by_colour)
      stroke(canvas, chart, lines, {colour, 0.7, {}, 0.7});
  });
}

void draw_field(Canvas& canvas, const Chart& chart, const Picture& picture, const Mesh& mesh,
                double scale) {
  const Rectangle box{{chart.x.low, chart.y.low}, {chart.x.high, chart.y.high}};
  const Spread spread = spreads_of(mesh, {picture.colour})[0];
  const ColourRange range = picture.range.value_or(fit_range({spread}, 0));
  const Eigen::Vector2i pixels =
      (scale * (chart.area.high - chart.area.low)).array().round().max(1).cast<int>();
  const Pixels colours = colour_field(mesh, picture.colour, range, box, pixels.x(), pixels.y());
  canvas.image(colours, chart.area);
  if (picture.contours)
    draw_contours(canvas, chart, contours(mesh, *picture.contours, box, 0.006), colours);
  const double left = chart.area.high.x() + 16;
  draw_bar(canvas, {{left, chart.area.low.y()}, {left + 14, chart.area.high.y()}}, range, spread);
}

/// The largest area of the box's shape within the room, centred, and on whole pixels.
Chart fit_chart(const Rectangle& box, const Rectangle& room, double scale) {
  const Vector2 most = room.high - room.low;
  const Vector2 size = std::min(most.x() / aspect_of(box), most.y()) * Vector2(aspect_of(box), 1);
  const auto snapped = [&](const Vector2& point) -> Vector2 {
    return (scale * point).array().round() / scale;
  };
  const Vector2 corner = room.low + (most - size) / 2;
  return {linear_axis(box.low.x(), box.high.x(), "x", size.x() / 65),
          linear_axis(box.low.y(), box.high.y(), "y", size.y() / std::min(65.0, size.y() / 3.5)),
          {snapped(corner), snapped(corner + size)}};
}

}  // namespace

std::vector<Mark> marks_of_parts(const Mesh& mesh) {
  std::vector<Mark> marks;
  marks.reserve(mesh.parts.size());
  for (const auto& [name, number] : mesh.parts)
    marks.push_back({name == std::to_string(number) ? name : fmt::format("{} ({})", name, number)});
  for (const BoundaryEdge& edge : mesh.boundary) {
    const Polyline line = trace_edge(mesh, edge.edge);
    for (std::size_t k = 1; k < line.size(); ++k)
      marks[edge.part].edges.push_back({line[k - 1], line[k]});
  }
  return marks;
}

bool is_wide(const Mesh& mesh) { return aspect_of(extent(mesh)) > 2.5; }

Drawing lay_out(const Picture& picture, const Mesh& mesh) {
  const Rectangle box = picture.box.value_or(extent(mesh));
  const double aspect = aspect_of(box);
  const Vector2 margins(room_for_axis + (picture.colour ? room_for_bar : 30),
                        room_for_title + room_below + 8);
  Vector2 size = margins + std::min(480.0, 900 / aspect) * Vector2(aspect, 1);
  size.x() = std::max(size.x(), 560.0);
  const Legend legend = legend_of(picture.marks, size.x() - 40);
  size.y() += legend.height();

  // The text grows with the picture. A given height and width may leave room on two sides.
  const Vector2 asked(picture.width, picture.height);
  const Vector2 scales = asked.cwiseQuotient(size);
  const double fitting = asked.minCoeff() > 0 ? scales.minCoeff() : scales.maxCoeff();
  const double scale = asked.isZero() ? 1.5 : fitting;
  const auto pixels = [&](int given, double length) {
    return given > 0 ? given
                     : 2 * static_cast<int>(std::ceil(scale * length / 2));  // even, for films
  };
  Drawing drawing{pixels(picture.width, size.x()), pixels(picture.height, size.y()), scale,
                  nullptr};
  size = Vector2(drawing.width, drawing.height) / scale;
  const Vector2 corner(room_for_axis, room_for_title);
  const Chart chart =
      fit_chart(box, {corner, corner + size - margins - Vector2(0, legend.height())}, scale);

  drawing.paint = [&picture, &mesh, chart, legend, size, scale](Canvas& canvas) {
    const double left =
        std::clamp(size.x() - 20 - text_width(picture.title, 16), 10.0, chart.area.low.x());
    canvas.text(picture.title, size_to_fit(picture.title, 16, size.x() - 20),
                {left, chart.area.low.y() - 18}, {0, 1});
    if (picture.colour) draw_field(canvas, chart, picture, mesh, scale);
    chart.draw_axes(canvas);
    const Vector2 rim = Vector2::Constant(picture.marks.empty() ? 0.5 : 6);
    canvas.clip({chart.area.low - rim, chart.area.high + rim},
                [&] { draw_edges(canvas, chart, picture, mesh); });
    legend.draw(canvas, {20, chart.area.high.y() + room_below + 4});
  };
  return drawing;
}

void draw(const Picture& picture, const Mesh& mesh, const Path& folder) {
  save(lay_out(picture, mesh), folder / (picture.name + ".png"));
}

}  // namespace elsa
