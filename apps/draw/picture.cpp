#include "apps/draw/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/draw/gnuplot.hpp"
#include "fem/locate.hpp"

namespace elsa {
namespace {

/// The part of the picture that shows the domain, in pixels.
struct Frame {
  explicit Frame(const Mesh& mesh) : box(bounding_box(mesh.vertices)), size(box.high - box.low) {
    const double scale = std::min((is_wide(mesh) ? 1240 : 500) / size.x(), 500 / size.y());
    columns = std::max(120, static_cast<int>(scale * size.x()));  // a thin domain is stretched
    rows = std::max(120, static_cast<int>(scale * size.y()));
  }
  Rectangle box;
  Vector2 size;
  int columns;
  int rows;
};

std::string segment(const Vector2& a, const Vector2& b) {
  return fmt::format("{:.9g},{:.9g},{:.6g},{:.6g}\n", a.x(), a.y(), (b - a).x(), (b - a).y());
}

/// Where a linear function on a triangle takes the value `level`.
std::string crossing(const std::array<Vector2, 3>& x, const Vector3& f, double level) {
  std::vector<Vector2> ends;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    if ((f[i] < level) == (f[j] < level)) continue;
    ends.emplace_back(x[i] + (level - f[i]) / (f[j] - f[i]) * (x[j] - x[i]));
  }
  return ends.empty() ? "" : segment(ends[0], ends[1]);
}

/// Each triangle is cut into four, on which the function counts as linear.
std::string contour_segments(const Mesh& mesh, const Vector& f) {
  constexpr int levels = 20;
  constexpr std::array<Triangle, 4> quarters{{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}}};
  const Space space = quadratic_space(mesh);
  const double low = f.minCoeff();
  const double gap = (f.maxCoeff() - low) / levels;
  std::string text;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Vector6 values = local_values(space, cell, f);
    const auto node = [&](int i) { return space.nodes[space.unknown(cell, i)]; };
    for (const auto& [a, b, c] : quarters) {
      for (int k = 0; k < levels; ++k) {
        text += crossing({node(a), node(b), node(c)}, {values[a], values[b], values[c]},
                         low + (k + 0.5) * gap);
      }
    }
  }
  return text;
}

std::string line_segments(const Picture& picture, const Mesh& mesh) {
  std::string text = "x,y,dx,dy\n";
  const auto add = [&](const Edge& e) {
    text += segment(mesh.vertices[e[0]], mesh.vertices[e[1]]);
  };
  for (const BoundaryEdge& edge : mesh.boundary) add(edge.ends);
  if (!picture.colour) std::ranges::for_each(mesh.edges, add);
  return picture.contours ? text + contour_segments(mesh, *picture.contours) : text;
}

/// A value for each pixel, row by row from the bottom, and 1e38 outside the domain. Adds the sizes
/// of those inside to `sizes`.
std::string rasterise(const CellFunction& colour, const Mesh& mesh, const Frame& frame,
                      std::vector<double>& sizes) {
  const Locator locator(mesh);
  std::string text;
  for (int j = 0; j < frame.rows; ++j) {
    for (int i = 0; i < frame.columns; ++i) {
      const Vector2 share((i + 0.5) / frame.columns, (j + 0.5) / frame.rows);
      const std::optional<Location> at =
          locator.find(frame.box.low + share.cwiseProduct(frame.size));
      const double value = at ? colour(at->cell, at->basis) : 0;
      text += at ? fmt::format("{:.4g},", value) : "1e38,";
      if (at) sizes.push_back(std::abs(value));
    }
    text.back() = '\n';
  }
  return text;
}

/// The end of the colour scale. A singular corner must not take all the colour for itself.
double colour_limit(std::vector<double> sizes) {
  if (sizes.empty()) return 1;
  std::ranges::sort(sizes);
  const double typical = sizes[sizes.size() * 98 / 100];
  const double limit = typical > 0 ? std::min(sizes.back(), 2 * typical) : sizes.back();
  return limit > 0 ? limit : 1;
}

}  // namespace

std::vector<Mark> marks_of_parts(const Mesh& mesh) {
  std::vector<Mark> marks;
  marks.reserve(mesh.parts.size());
  for (const auto& [name, number] : mesh.parts)
    marks.push_back({name == std::to_string(number) ? name : fmt::format("{} ({})", name, number)});
  for (const BoundaryEdge& edge : mesh.boundary)
    marks[edge.part].edges.push_back({mesh.vertices[edge.ends[0]], mesh.vertices[edge.ends[1]]});
  return marks;
}

bool is_wide(const Mesh& mesh) {
  const Rectangle box = bounding_box(mesh.vertices);
  return box.high.x() - box.low.x() > 2.5 * (box.high.y() - box.low.y());
}

void draw(const Picture& picture, const Mesh& mesh, const Path& folder) {
  const Frame frame(mesh);
  const int width = is_wide(mesh) ? 1460 : 720;
  const int height = frame.rows + 110 + 22 * static_cast<int>(std::min(picture.marks.size(), 30UL));
  const double left = (width - frame.columns - 40) / 2.0;
  std::string script = fmt::format(
      "set terminal pngcairo size {},{} noenhanced font 'sans-serif,13'\nset output {}\n"
      "set datafile separator ','\nset title {} offset 0,-0.5\nset xlabel 'x' offset 0,0.6\n"
      "set ylabel 'y' norotate\nset format '%g'\nset format cb '%g'\nset border 3\nset tics out "
      "nomirror scale 0.5\nunset key\nset xrange [{}:{}]\n"
      "set yrange [{}:{}]\nset margins screen {}, screen {}, screen {}, screen {}\n",
      width, height, gnuplot_text(picture.name + ".png"), gnuplot_text(picture.title),
      frame.box.low.x(), frame.box.high.x(), frame.box.low.y(), frame.box.high.y(), left / width,
      (left + frame.columns) / width, 64.0 / height, (64.0 + frame.rows) / height);
  if (frame.rows < 300) script += "set ytics scale 0.5 font ',10'\nset cbtics font ',10'\n";
  if (frame.columns < 300) script += "set xtics rotate by -45 font ',10'\n";

  std::string layers;
  if (picture.colour) {
    std::vector<double> sizes;
    write_file(folder / (picture.name + "-colours.csv"),
               rasterise(picture.colour, mesh, frame, sizes));
    script += fmt::format(
        "set palette defined (-2 '#2166ac', -1 '#92c5de', 0 '#f7f7f7', 1 '#f4a582', 2 '#b2182b')\n"
        "set cbrange [-{0}:{0}]\nset colorbox user origin {1},{2} size {3},{4}\n",
        colour_limit(sizes), (left + frame.columns + 16) / width, 64.0 / height, 16.0 / width,
        1.0 * frame.rows / height);
    layers = fmt::format(
        "{} matrix using ({} + ($1 + 0.5) * {}):({} + ($2 + 0.5) * {}):($3 > 9e37 ? NaN : $3) with "
        "image, ",
        gnuplot_text(picture.name + "-colours.csv"), frame.box.low.x(),
        frame.size.x() / frame.columns, frame.box.low.y(), frame.size.y() / frame.rows);
  }
  write_file(folder / (picture.name + "-lines.csv"), line_segments(picture, mesh));
  layers += gnuplot_text(picture.name + "-lines.csv") +
            " skip 1 notitle with vectors nohead lc '#202020' lw 0.8";
  if (!picture.marks.empty())
    script += "set key at screen 0.05,0.99 left top Left reverse\nset title ''\n";
  for (std::size_t i = 0; i < picture.marks.size(); ++i) {
    const Mark& mark = picture.marks[i];
    script += fmt::format("$mark{} << END\n", i);
    for (const auto& [a, b] : mark.edges) script += segment(a, b);
    script += "END\n";
    layers +=
        fmt::format(", $mark{} title {} with vectors nohead {}", i, gnuplot_text(mark.label),
                    mark.is_doubt ? "lc '#80ff0000' lw 12" : fmt::format("lc {} lw 4", i + 1));
  }
  script += "plot " + layers + "\n";
  run_gnuplot(folder, picture.name, script);
}

void remove_sources(const Picture& picture, const Path& folder) {
  for (const char* ending : {".gp", "-colours.csv", "-lines.csv"}) {
    remove(folder / (picture.name + ending));
  }
}

}  // namespace elsa
