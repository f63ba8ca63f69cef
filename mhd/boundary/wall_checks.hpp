// The walls and corners at which the method would converge to a wrong answer, or slowly.
#pragma once

#include "fem/mesh/periodic.hpp"
#include "mhd/problem.hpp"

namespace elsa {

/// Throws std::invalid_argument, with the place and the cure, for what would come out wrong.
void check_walls(const Problem& problem, const PeriodicMatch& periodic);

/// Describes the first corner of a magnetic wall at which b converges slowly, if there is one.
std::optional<std::string> find_slow_corner(const Problem& problem, const PeriodicMatch& periodic);

}  // namespace elsa
