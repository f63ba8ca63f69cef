// How thick the layers at the walls are, from the applied field, the speed and the diffusivities.
#pragma once

#include "fem/mesh/layers.hpp"
#include "mhd/problem.hpp"

namespace elsa {

/// The walls whose layers are much thinner than the domain at some time between the two, in a flow
/// of this speed. Those with the thickest come first.
std::vector<LayeredWall> layered_walls(const Problem& problem, double start, double end,
                                       double speed);

}  // namespace elsa
