// The nonlinear term, on one element.
#pragma once

#include "fem/element.hpp"

namespace elsa {

/// c(a; z, v) = (a·∇z, v) + ½((div a) z, v), equation (3) of notes/method.md, as a matrix for z.
ElementMatrix convection(const Element& element, const LocalVectorField& a);

/// The same form as a matrix for one component of a, with z given. Newton's method needs it.
ElementMatrix convection_by(const QuadraturePoints& points, int direction, const Vector6& z);

}  // namespace elsa
