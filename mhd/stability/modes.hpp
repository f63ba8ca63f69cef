// The small perturbations of a state that keep their shape, and go as exp(λ t):
//     (L + J(x)) v = −λ M v.
#pragma once

#include <array>
#include <complex>

#include "mhd/discretisation.hpp"

namespace elsa {

struct Mode {
  std::complex<double> rate;  ///< λ = growth + i frequency. Of a conjugate pair, the upper one
  double residual = 0;        ///< of its equation, over the size of the terms
  /// The real and the imaginary part. The first is as large as a phase can make it, and its largest
  /// nodal value in u, b or T is 1.
  std::array<State, 2> z;
  std::array<State, 2> pressures;
};

struct ModeSearch {
  std::vector<Mode> modes;      ///< the fastest growing first
  double reach = 0;             ///< the distance of the furthest. Others lie beyond, and may grow
  bool is_complete = true;      ///< false if fewer were found than were asked for
  bool hit_eigenvalue = false;  ///< so the shift was moved a little aside
};

/// The modes whose λ are nearest to `near`. They leave alone what the steady equations do not
/// determine, such as a mean flow.
ModeSearch find_modes(const Discretisation& d, const State& z, int count,
                      std::complex<double> near = 0);

}  // namespace elsa
