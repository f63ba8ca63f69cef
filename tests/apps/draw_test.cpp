// Axes, colours, pixels and contours.
#include <cmath>

#include "apps/draw/axes.hpp"
#include "apps/draw/picture.hpp"
#include "apps/draw/plot.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

std::string labels(const Axis& axis) {
  std::string text = axis.label + ":";
  for (const Tick& tick : axis.ticks) text.append(" ").append(tick.text);
  return text;
}

}  // namespace

TEST_CASE("ticks are round, and distinct far from zero too") {
  CHECK(labels(linear_axis(-0.03, 0.71, "x", 4)) == "x: 0 0.2 0.4 0.6");
  CHECK(labels(linear_axis(1e6, 1e6 + 1, "t", 2)) == "t − 1000000: 0 0.5 1");
  CHECK(labels(linear_axis(-1e9 - 1, -1e9, "x", 2)) == "x + 1000000000: −1 −0.5 0");
  CHECK(labels(linear_axis(0, 4.2e-7, "e", 3)) == "e: 0 2×10⁻⁷ 4×10⁻⁷");
  CHECK(labels(log_axis(3e-9, 2, "e", 3)) == "e: 10⁻⁶ 10⁻³ 10⁰");
  CHECK(labels(log_axis(3, 40, "n", 8)) == "n: 5 10 20");
}

TEST_CASE("a plot takes values of any size, and text that is not UTF-8") {
  const Scratch scratch;
  for (const double size : {0.0, 1e-320, 1e-200, 1.0, 1e300}) {
    for (const Axes axes : {Axes::linear, Axes::log_log}) {
      draw(Plot{"p", "caf\xe9", "x", "y", axes, {{"a", {1, 2, 3, 4}, {size, NAN, size, 7 * size}}}},
           scratch / ".");
      CHECK(read_csv(scratch / "p.csv").size() == (size == 0 && axes == Axes::log_log ? 0 : 3));
      CHECK(read_file(scratch / "p.pdf").starts_with("%PDF"));
    }
  }
}

TEST_CASE("one colour range holds a film, and a singular corner does not take it") {
  const ColourRange growing = fit_range({{-1, 1, 1}, {-3, 10, 8}}, 0);
  CHECK(std::pair(growing.low, growing.high) == std::pair(-10.0, 10.0));
  CHECK(growing.colour_of(0) == 0xf7f7f7);
  CHECK(fit_range({{-1, 0, 1}}, 0).colour_of(0) == 0xf7f7f7);
  const ColourRange corner = fit_range({{-1e-4, 500, 5}}, 0);
  CHECK(!corner.is_signed());
  CHECK(corner.high == 10);
  CHECK(corner.clips({0, 500}));
  CHECK(!corner.clips({-1e-4, 10}));
  CHECK(fit_range({{-1e-17, 1e-17, 1e-17}}, 1e-10).high == 1);
}

TEST_CASE("a basis function is seen to be negative between its nodes") {
  const CellFunction phi = [](int /*cell*/, const QuadraturePoint& q) { return q.phi[0]; };
  CHECK(spreads_of(structured_mesh({}, 2, 2), {phi})[0].low == -0.125);
}

TEST_CASE("pixels and contours are where the function has them, however far from the origin") {
  for (const double s : {0.0, 1e9}) {
    const Rectangle box{{s, s}, {s + 2, s + 1}};
    const Mesh mesh = structured_mesh(box, 4, 4);
    const Space space = quadratic_space(mesh);
    const auto f = [&](const Vector2& x) { return x.x() - s + std::pow(x.y() - s, 2); };
    const Vector values = interpolate(space, f);
    const CellFunction field = [&](int cell, const QuadraturePoint& q) {
      return q.phi.dot(local_values(space, cell, values));
    };
    const ColourRange range{0, 3};
    const Pixels pixels = colour_field(mesh, field, range, box, 64, 32);
    CHECK(std::ranges::count(pixels.colours, white) == 0);
    CHECK(pixels.colours[5] == range.colour_of(f({s + 5.5 / 32, s + 31.5 / 32})));

    double worst = 0;
    const std::vector<Polyline> pieces = contours(mesh, values, box, 0.01);
    for (const Polyline& piece : pieces)
      worst = std::max(worst, std::abs(std::remainder(f(piece.at(1)) - 0.075, 0.15)));
    CHECK(pieces.size() > 1000);
    CHECK(worst < 1e-4);
  }
}
