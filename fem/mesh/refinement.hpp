// Turns the first triangulation of an outline into a good mesh.
#pragma once

#include "fem/mesh/delaunay.hpp"
#include "fem/mesh/triangulation.hpp"

namespace elsa::internal {

/// Adds points until no triangle is too large or too thin. The segments are those that the
/// triangulation was made from.
void refine(Triangulation& triangulation, const std::vector<Edge>& segments,
            const MeshQuality& quality);

/// Moves each interior vertex to the mean of its neighbours, unless that makes an angle too small.
void smooth(Triangulation& triangulation, const MeshQuality& quality);

/// quality.size at a point, checked.
double size_at(const MeshQuality& quality, const Vector2& point);

/// Throws if the mesh has, or is sure to get, too many triangles.
void check_triangle_count(double count, const MeshQuality& quality);

}  // namespace elsa::internal
