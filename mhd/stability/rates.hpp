// How fast the perturbations of a state can grow and oscillate, from the sizes of its gradients.
#pragma once

#include "mhd/solution.hpp"

namespace elsa {

struct Rates {
  double growth = 0;   ///< the largest of s = |∇u| + |∇b| + √(|buoyancy| |∇T|), which none can pass
  double typical = 0;  ///< the mean of s
  double frequency = 0;  ///< about the highest of a mode that diffusion leaves this growth
};

Rates rates_of(const Solution& state, double least_growth);

/// The name of a source on whose kink the state lies, or whose jump it crosses. The equations then
/// have no linearisation. Empty if there is none.
std::string source_without_derivative(const Solution& state);

/// One that is small for this problem, and never zero.
double slow_rate(const Solution& state);

}  // namespace elsa
