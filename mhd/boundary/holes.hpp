// In 2.5D no current flows inside an insulating hole, so b₃ is one number there. Faraday's law
// fixes it: the hole's area times ∂b₃/∂t is minus the electromotive force round the hole. That
// number gets a vertex of its own, which lies on one of the wall's and belongs to no triangle.
#pragma once

#include "mhd/boundary/walls.hpp"

namespace elsa {

struct Hole {
  std::vector<BoundaryEdge> edges;
  double area = 0;
  int vertex = 0;  ///< once the mesh has it
};

/// Those whose wall insulates or is thin somewhere, in 2.5D. Theirs are the last of the vertices.
std::vector<Hole> holes_of(const Problem& problem, const PeriodicMatch& periodic);

/// Gives the mesh those vertices.
void add_hole_vertices(Problem& problem);

}  // namespace elsa
