// The family of Dahlquist, Liniger and Nevanlinna: Σ αᵢzᵢ = k̂ F(Σ βᵢtᵢ, Σ βᵢzᵢ) over three levels.
// Its members are of second order, and stable for any steps. δ = 1 is the midpoint rule, and the
// others damp the stiff modes that it lets ring.
#pragma once

#include <array>

#include "timestep/schemes.hpp"

namespace elsa {

/// 2/√5, at which a very stiff mode dies fastest.
constexpr double usual_dln_delta = 0.8944271909999159;

/// Index 2 is for the new level, 1 for the present one and 0 for the one before.
struct DlnCoefficients {
  DlnCoefficients(double delta, double step, double step_before);

  std::array<double, 3> alpha{};
  std::array<double, 3> beta{};
  double mean_step = 0;  ///< k̂

  /// With Gₙ₊₁ = ((1 + δ)‖zₙ₊₁‖² + (1 − δ)‖zₙ‖²)/4, a step has
  /// Gₙ₊₁ − Gₙ + ‖Σ γᵢzᵢ‖² = k̂ (F, Σ βᵢzᵢ).
  std::array<double, 3> gamma{};
};

/// For 0 < δ ≤ 1. With one level, it takes a midpoint step.
Scheme dln_scheme(double delta = usual_dln_delta);

}  // namespace elsa
