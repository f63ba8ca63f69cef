// From a finite element function to pixels and to contours.
#pragma once

#include "apps/draw/colours.hpp"

namespace elsa {

/// The field at the middle of each pixel of the box, and white outside the mesh.
Pixels colour_field(const Mesh& mesh, const CellFunction& field, const ColourRange& range,
                    const Rectangle& box, int width, int height);

/// Twenty evenly spaced contours of a P2 function, in pieces about this share of the box long.
std::vector<Polyline> contours(const Mesh& mesh, const Vector& f, const Rectangle& box,
                               double fineness);

}  // namespace elsa
