// A jump, or a kink in a field, would need a force on a line or at an instant. No forcing has one.
#pragma once

#include "apps/case/formula.hpp"
#include "fem/mesh/mesh.hpp"

namespace elsa {

/// Throws std::invalid_argument, with the place, if the formula jumps in the domain. A field must
/// not jump in time either, nor have a kink in space; a pressure may.
void check_smooth(const Formula& f, bool is_pressure, const Mesh& mesh, double start, double end);

}  // namespace elsa
