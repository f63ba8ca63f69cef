// The fields that the viewer and `elsa picture` offer, and the lines that lie over them.
#pragma once

#include "apps/draw/picture.hpp"
#include "apps/output/quantities.hpp"

namespace elsa {

enum class Lines : std::uint8_t { streamlines, field_lines, current_lines, none };
inline Names<Lines> names(Lines /*any*/) {
  return {{"streamlines", Lines::streamlines},
          {"field-lines", Lines::field_lines},
          {"current-lines", Lines::current_lines},
          {"none", Lines::none}};
}

/// A quantity, or else the size of a u + b b + B₀ with these weights.
struct View : Quantity {
  Lines lines = Lines::none;
  Vector3 weights = Vector3::Zero();

  /// Under this size its values are rounding errors.
  [[nodiscard]] double noise(const Moment& moment) const;
};

std::vector<View> views_of(const Problem& problem);

/// Under this size, u and b are rounding errors.
double rounding_in(const Moment& moment);

/// Whether a part of u or b is more than that.
bool is_visible(const Moment& moment, const Vector& values);

/// The function whose contours they are. Nothing if the field has no part in the plane.
std::optional<Vector> find_lines(Lines lines, const Moment& moment);

/// With a title such as "Current j and field lines, t = 1". Without the span of the run's times, it
/// names none. It refers to the moment.
Picture picture_of(const Moment& moment, const View& view, std::optional<double> span);

}  // namespace elsa
