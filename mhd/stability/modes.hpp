// The small perturbations of a state that keep their shape, and go as exp(λ t):
//     (L + J(x)) v = −λ M v.
#pragma once

#include <array>
#include <complex>
#include <optional>

#include "mhd/solution.hpp"

namespace elsa {

struct Mode {
  std::complex<double> rate;  ///< λ = growth + i frequency. Of a conjugate pair, the upper one
  double residual = 0;        ///< of its equation, over the size of the terms
  /// The real and the imaginary part. The first is as large as a phase can make it, and its largest
  /// nodal value in u, b or T is 1.
  std::array<Solution, 2> parts;
};

struct ModeSearch {
  std::vector<Mode> modes;      ///< the fastest growing first
  bool is_complete = true;      ///< false if fewer were found than were asked for
  bool hit_eigenvalue = false;  ///< so the shift was moved a little aside
  bool is_sure = true;          ///< false if waves were too weakly damped to rule out every other
};

/// Those that grow fastest, or those whose λ are nearest to `near`. They leave alone what the
/// steady equations do not determine, such as a mean flow.
ModeSearch find_modes(const Solution& state, int count,
                      std::optional<std::complex<double>> near = std::nullopt);

/// A mode that grows more slowly than this does not make the state unstable.
double neutral_growth(const Solution& state);

/// The fastest growing, unless the state is stable by this margin. It is cheaper than find_modes.
std::optional<Mode> growing_mode(const Solution& state, double margin = 0);

}  // namespace elsa
