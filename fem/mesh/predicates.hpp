// The two questions that a Delaunay mesher asks, answered exactly. With rounded answers it can
// contradict itself and loop for ever, and a grid of points puts it on the knife's edge all the
// time.
#pragma once

#include "fem/algebra.hpp"

namespace elsa::internal {

/// +1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they lie on a line.
int orientation(const Vector2& a, const Vector2& b, const Vector2& c);

/// +1 if d is inside the circle through the counter-clockwise a, b, c, -1 if outside, 0 if on it.
int in_circle(const Vector2& a, const Vector2& b, const Vector2& c, const Vector2& d);

}  // namespace elsa::internal
