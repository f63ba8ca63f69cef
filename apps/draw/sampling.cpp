// From a finite element function to pixels and to contours.
#include <algorithm>
#include <cmath>

#include "apps/draw/picture.hpp"
#include "fem/machine/threads.hpp"
#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

constexpr int contour_count = 20;

/// Around a cell, in shares of the box.
Rectangle extent_in(const Rectangle& box, const Mesh& mesh, int cell) {
  const auto share = [&](const Vector2& x) -> Vector2 {
    return (x - box.low).cwiseQuotient(box.high - box.low);
  };
  const Rectangle around = extent(mesh, cell);
  return {share(around.low), share(around.high)};
}

/// The first of `count` pixels whose middle lies beyond this share.
int pixel_after(double share, int count) {
  return static_cast<int>(std::clamp(std::ceil(share * count - 0.5), 0.0, 1.0 * count));
}

/// A point, and the function's value there in gaps between contours.
struct Sample {
  Vector2 x;
  double level = 0;
};

/// Where a function that is linear on a triangle is a whole number.
void add_crossings(const std::array<Sample, 3>& corners, std::vector<Polyline>& pieces) {
  const auto [low, high] = std::minmax({corners[0].level, corners[1].level, corners[2].level});
  for (auto level = static_cast<int>(std::floor(low)) + 1; level <= high; ++level) {
    Polyline& ends = pieces.emplace_back();
    for (int i = 0; i < 3; ++i) {
      const Sample& a = corners[i];
      const Sample& b = corners[(i + 1) % 3];
      if ((a.level < level) != (b.level < level))
        ends.emplace_back(a.x + (level - a.level) / (b.level - a.level) * (b.x - a.x));
    }
  }
}

}  // namespace

Pixels colour_field(const Mesh& mesh, const CellFunction& field, const ColourRange& range,
                    const Rectangle& box, int width, int height) {
  Pixels pixels{width, height, std::vector(static_cast<std::size_t>(width) * height, white)};
  const Vector2 pixel = (box.high - box.low).cwiseQuotient(Vector2(width, height));
  run_both([&](int half) {
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const Element element(mesh, cell);
      const auto [low, high] = extent_in(box, mesh, cell);
      const int first_row = std::max(pixel_after(low.y() - 1e-9, height), half * height / 2);
      const int end_row = std::min(pixel_after(high.y() + 1e-9, height), (half + 1) * height / 2);
      const int end_column = pixel_after(high.x() + 1e-9, width);
      for (int j = first_row; j < end_row; ++j) {
        for (int i = pixel_after(low.x() - 1e-9, width); i < end_column; ++i) {
          const Vector3 lambda =
              element.barycentric(box.low + pixel.cwiseProduct(Vector2(i + 0.5, j + 0.5)));
          if (lambda.minCoeff() < -1e-9) continue;
          pixels.colours[static_cast<std::size_t>(height - 1 - j) * width + i] =
              range.colour_of(field(cell, element.at(lambda)));
        }
      }
    }
  });
  return pixels;
}

std::vector<Polyline> contours(const Mesh& mesh, const Vector& f, const Rectangle& box,
                               double fineness) {
  const Space space = quadratic_space(mesh);
  const Vector levels =
      (f.array() - f.minCoeff()) * contour_count / (f.maxCoeff() - f.minCoeff()) + 0.5;
  std::vector<Polyline> pieces;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto [low, high] = extent_in(box, mesh, cell);
    if (high.minCoeff() < 0 || low.maxCoeff() > 1) continue;
    const Element element(mesh, cell);
    const Vector6 values = local_values(space, cell, levels);
    // The cell is cut into n² triangles, on which the function counts as linear.
    const int n = static_cast<int>(std::clamp((high - low).maxCoeff() / fineness, 2.0, 64.0));
    const auto sample = [&](int i, int j) {
      const Vector3 lambda = Vector3(n - i - j, i, j) / n;
      return Sample{element.position(lambda), quadratic_basis(lambda).dot(values)};
    };
    for (int i = 0; i < n; ++i) {
      for (int j = 0; i + j < n; ++j) {
        add_crossings({sample(i, j), sample(i + 1, j), sample(i, j + 1)}, pieces);
        if (i + j + 1 < n)
          add_crossings({sample(i + 1, j + 1), sample(i + 1, j), sample(i, j + 1)}, pieces);
      }
    }
  }
  return pieces;
}

}  // namespace elsa
