// The exact solutions of the paper's three tests. notes/method.md has the formulas.
#pragma once

#include "mhd/exact/exact.hpp"

namespace elsa {

/// On [0.5, 1.5]².
ExactSolution travelling_wave(const Physics& physics);

/// On [0, 6] × [−1, 1], with Ha = 5. Its size is 1/ν, so ν must be positive.
ExactSolution hartmann_flow(const Physics& physics);

/// Hartmann flow times G(t). As the paper prints it, its pressure is G (−x − b₁²/2), in which b₁
/// holds G too.
ExactSolution lindberg_flow(const Physics& physics, bool as_printed = false);

/// G(t), which stays near zero until t = 1.59 and then swings ever more widely.
double lindberg_amplitude(double t);

}  // namespace elsa
