// From a Case to its first state.
#pragma once

#include <optional>

#include "apps/case/case.hpp"
#include "mhd/solution.hpp"

namespace elsa {

/// The entry to blame for a complaint about the mesh or the boundary conditions.
const Entry& suspect_entry(const Case& c);

/// Evaluates the data at times all through the run, so that a value that is not finite, or a net
/// flux, is found before the run begins. Warns if the mesh does not resolve the boundary values.
void check_data(const Case& c, const Discretisation& d, Doubts& doubts);

/// The projected initial data, with `from` for initial.from. Says so if the projection changed them
/// noticeably. Modes that stand alone get the data as they are.
State initial_state(const Case& c, const Discretisation& d, const std::optional<Solution>& from,
                    Doubts& doubts);

}  // namespace elsa
