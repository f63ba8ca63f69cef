// The last state of another run, as a start.
#pragma once

#include "apps/case/case.hpp"

namespace elsa {

/// At the nodes of this mesh, with a T if both have one. Throws std::invalid_argument if the folder
/// holds no state, or one of another domain.
State state_of_other_run(const Path& folder, const Discretisation& d);

}  // namespace elsa
