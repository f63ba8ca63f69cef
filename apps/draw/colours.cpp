#include "apps/draw/colours.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "apps/draw/axes.hpp"

namespace elsa {
namespace {

struct Patch {
  double size = 0;
  double area = 0;
};

/// Beside a singular point even the last 2% of the area are far above the rest.
double typical_size(std::vector<Patch> patches, double area) {
  std::ranges::sort(patches, std::greater(), &Patch::size);
  const auto exceeded_on = [&](double share) {
    double covered = 0;
    for (const Patch& patch : patches) {
      covered += patch.area;
      if (covered > share * area) return patch.size;
    }
    return 0.0;
  };
  const double high = exceeded_on(0.02);
  return exceeded_on(0) > 4 * high ? std::max(0.6 * exceeded_on(0.1), high / 8) : high;
}

/// A singular corner must not take all the colour for itself.
double colour_limit(const Spread& spread) {
  const double largest = std::max(-spread.low, spread.high);
  return spread.typical > 1e-6 * largest ? std::min(largest, 2 * spread.typical) : largest;
}

Colour mix(Colour a, Colour b, double share) {
  Colour mixed = 0;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const double from = a >> shift & 255U;
    mixed |= static_cast<Colour>(from + share * ((b >> shift & 255U) - from)) << shift;
  }
  return mixed;
}

}  // namespace

std::vector<Spread> spreads_of(const Mesh& mesh, const std::vector<CellFunction>& fields) {
  std::vector<Spread> spreads(fields.size(), {HUGE_VAL, -HUGE_VAL});
  std::vector<std::vector<Patch>> patches(fields.size());
  // A quadratic may have its extremes between the nodes.
  std::vector<Vector3> points{Vector3(2, 1, 1) / 4, Vector3(1, 2, 1) / 4, Vector3(1, 1, 2) / 4};
  points.insert(points.end(), node_coordinates().begin(), node_coordinates().end());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Element element(mesh, cell);
    for (std::vector<Patch>& list : patches) list.push_back({0, element.area()});
    for (const Vector3& lambda : points) {
      const QuadraturePoint q = element.at(lambda);
      for (std::size_t i = 0; i < fields.size(); ++i) {
        const double value = fields[i] ? fields[i](cell, q) : 0;
        if (!std::isfinite(value)) continue;
        spreads[i] = {std::min(spreads[i].low, value), std::max(spreads[i].high, value)};
        patches[i].back().size = std::max(patches[i].back().size, std::abs(value));
      }
    }
  }
  const double whole = area(mesh);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (spreads[i].low > spreads[i].high) spreads[i] = {};
    spreads[i].typical = typical_size(patches[i], whole);
  }
  return spreads;
}

ColourRange fit_range(const std::vector<Spread>& spreads, double noise) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double limit = 0;
  for (const Spread& spread : spreads) {
    low = std::min(low, spread.low);
    high = std::max(high, spread.high);
    limit = std::max(limit, colour_limit(spread));
  }
  if (limit <= std::max(noise, 1e-290)) return low < 0 ? ColourRange{-1, 1} : ColourRange{0, 1};

  if (std::min(-low, high) > 0.02 * limit) {
    low = -limit;
    high = limit;
  } else if (high - low < 1e-8 * limit) {  // a constant
    low -= 0.05 * limit;
    high += 0.05 * limit;
  } else if (high > -low) {  // a slight overshoot does not make a field signed
    low = std::max(low, 0.0);
    high = limit;
  } else {
    low = -limit;
  }
  const double step = round_step((high - low) / 50);
  return {step * std::floor(low / step + 0.05) + 0.0, step * std::ceil(high / step - 0.05) + 0.0};
}

bool ColourRange::clips(const Spread& spread) const {
  return std::max(low - spread.low, spread.high - high) > 0.005 * (high - low);
}

Colour ColourRange::colour_of(double value) const {
  if (!std::isfinite(value)) return 0x9aa3ad;
  const double share =
      is_signed() ? 0.5 + 0.5 * value / std::max(-low, high) : (value - low) / (high - low);
  const std::vector<Colour>& map = colour_map(is_signed());
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(map.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), map.size() - 2);
  return mix(map[below], map[below + 1], place - static_cast<double>(below));
}

void draw_bar(Canvas& canvas, const Rectangle& bar, const ColourRange& range,
              const Spread& spread) {
  const double height = (bar.high - bar.low).y();
  Pixels shades{1, 256};
  for (int i = 0; i < 256; ++i)
    shades.colours.push_back(range.colour_of(std::lerp(range.high, range.low, i / 255.0)));
  canvas.image(shades, bar);
  const auto point = [&](double y, double direction, double value) {
    const double middle = (bar.low.x() + bar.high.x()) / 2;
    canvas.fill({{bar.low.x(), y}, {middle, y + 10 * direction}, {bar.high.x(), y}},
                range.colour_of(value));
  };
  if (range.clips({range.low, spread.high})) point(bar.low.y(), -1, range.high);
  if (range.clips({spread.low, range.high})) point(bar.high.y(), 1, range.low);

  const Axis axis = linear_axis(range.low, range.high, "", std::min(8.0, height / 24));
  for (const Tick& tick : axis.ticks) {
    const Vector2 at(bar.high.x(), bar.high.y() - height * axis.share(tick.value));
    canvas.stroke({{at, at + Vector2(3, 0)}}, {});
    const std::string text = axis.label.empty() ? tick.text : number_text(tick.value, 10);
    canvas.text(text, size_to_fit(text, tick_size, room_for_bar - 38), at + Vector2(6, 0),
                {0, 0.5});
  }
}

const std::vector<Colour>& colour_map(bool is_signed) {
  // Cynthia Brewer's RdBu, and viridis by Nathaniel Smith and Stéfan van der Walt.
  static const std::vector<Colour> blue_to_red{0x053061, 0x2166ac, 0x4393c3, 0x92c5de,
                                               0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582,
                                               0xd6604d, 0xb2182b, 0x67001f};
  static const std::vector<Colour> dark_to_light{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                                 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
  return is_signed ? blue_to_red : dark_to_light;
}

Colour distinct_colour(int index) {
  // From the palette of Masataka Okabe and Kei Ito.
  constexpr std::array<Colour, 6> colours{0x0072b2, 0xd55e00, 0x009e73,
                                          0xcc79a7, 0xe69f00, 0x56b4e9};
  return colours.at(index % colours.size());
}

}  // namespace elsa
