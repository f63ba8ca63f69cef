// Which colour a value gets.
#pragma once

#include "apps/draw/canvas.hpp"
#include "fem/space.hpp"

namespace elsa {

/// The values of a field at one time.
struct Spread {
  double low = 0;
  double high = 0;
  double typical = 0;  ///< its size is under this on nearly all of the area
};

/// Values that are not finite are left out.
std::vector<Spread> spreads_of(const Mesh& mesh, const std::vector<CellFunction>& fields);

struct ColourRange {
  double low = 0;
  double high = 1;

  /// Then zero is white, with blue below it and red above.
  [[nodiscard]] bool is_signed() const { return low < 0 && high >= 0; }

  /// Whether some values lie beyond its ends.
  [[nodiscard]] bool clips(const Spread& spread) const;

  [[nodiscard]] Colour colour_of(double value) const;
};

/// One range for all these times, with round ends. Values under `noise` count as zero.
ColourRange fit_range(const std::vector<Spread>& spreads, double noise);

/// An end beyond which there are values is pointed.
void draw_bar(Canvas& canvas, const Rectangle& bar, const ColourRange& range, const Spread& spread);
constexpr double room_for_bar = 100;

/// Evenly spaced, from the low end to the high end.
const std::vector<Colour>& colour_map(bool is_signed);

/// For curves and for the parts of a boundary. Most colour-blind readers can tell them apart.
Colour distinct_colour(int index);

}  // namespace elsa
