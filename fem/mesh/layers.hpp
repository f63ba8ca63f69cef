// Layers of stretched cells along a wall. The mesh is cut along the lines at fixed distances from
// the wall, so any mesh can have them, and on a curved wall they are curved too.
#pragma once

#include "fem/mesh/bisection.hpp"

namespace elsa {

/// A smooth stretch of the boundary, at which the solution goes as exp(−distance/thickness).
struct LayeredWall {
  std::vector<BoundaryEdge> edges;
  std::vector<double> thickness;  ///< on each edge
};

/// The first cell is about `spacing` times the thickness high. The error is then about 0.01
/// spacing³ in all of them. Where two walls meet, their layers cross.
Subdivision add_layers(const Mesh& mesh, const std::vector<LayeredWall>& walls, double spacing,
                       const std::vector<int>& periodic);

}  // namespace elsa
