// Nested dissection: an order of elimination that keeps LU factors sparse. A line of edges cuts the
// mesh in two. Its unknowns wait until last, so the halves never fill each other in, and each half
// is cut in the same way.
#pragma once

#include <vector>

#include "fem/space.hpp"

namespace elsa {

/// For each unknown, its turn in the elimination. Those with the same turn go by their numbers.
using Turns = std::vector<int>;

/// The turns of the vertices. `same_nodes` are the P2 nodes that periodic sides join.
/// Call it on one thread at a time: METIS, which finds the cuts, has global state.
Turns dissect(const Mesh& mesh, const std::vector<std::array<int, 2>>& same_nodes = {});

/// The turns of a space's unknowns, from those of the vertices.
Turns turns_of(const Mesh& mesh, const Space& space, const Turns& vertices);

}  // namespace elsa
