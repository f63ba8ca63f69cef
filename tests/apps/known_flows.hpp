// Random flows with known solutions, as case files.
#pragma once

#include <random>
#include <string>

namespace elsa {

/// A decaying shear, an Alfvén wave, Hartmann flow or Couette flow, in random units. It has
/// [exact] for its end, and a mesh and steps that resolve it.
std::string draw_known_flow(std::mt19937& random);

}  // namespace elsa
