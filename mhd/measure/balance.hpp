// The energy balance, equation (14) of notes/method.md.
#pragma once

#include <optional>

#include "mhd/simulation.hpp"

namespace elsa {

/// min(ν,νₘ)(‖∇z⁺‖² + ‖∇z⁻‖²) + |ν⁻| ‖∇z⁺ + sign(ν⁻)∇z⁻‖²
double dissipation_rate(const Discretisation& d, const State& z);

struct EnergyBalance {
  double initial = 0;     ///< E₀
  double dissipated = 0;  ///< the sum on the left of (14), with what walls and drag take
  double supplied = 0;    ///< Σ τₙ [(f⁺,z⁺) + (f⁻,z⁻)]
};

EnergyBalance begin_balance(const Discretisation& d, const State& z);

/// Counts what a change of the mesh has taken as dissipated.
void count_regrid(EnergyBalance& balance, const Solution& before, const Solution& after);

/// Adds the last step, and returns E_N + dissipated − supplied − E₀. The identity is for
/// midpoint steps with zero boundary values, no outflow and no added terms. After any other step
/// the balance begins again, and nothing is returned.
std::optional<double> update_balance(EnergyBalance& balance, const Simulation& simulation);

}  // namespace elsa
