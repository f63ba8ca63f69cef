// From a Case to its first state.
#pragma once

#include "apps/case/case.hpp"

namespace elsa {

/// A complaint about the mesh or the boundary conditions gets the case file's name.
std::unique_ptr<Simulation> make_simulation(const Case& c);
std::unique_ptr<Discretisation> make_discretisation(const Case& c);

/// Evaluates the data at times all through the run, so that a value that is not finite, or a net
/// flux, is found before anything is written. Warns if the mesh does not resolve the boundary
/// values.
void check_data(const Case& c, const Discretisation& d);

/// The projected initial data. Says so if the projection changed them noticeably. Modes that stand
/// alone get the data as they are.
History initial_history(const Case& c, const Discretisation& d);

}  // namespace elsa
