// How far an iterate is from the iteration's limit. A small change is not a small error: an
// iteration that contracts by q is still q/(1 − q) of its last change away.
#pragma once

#include "mhd/measure/scales.hpp"

namespace elsa {

/// The partitioned iteration takes part of the diffusion from the last iterate. That lag makes it
/// contract by χ/(1 + χ), so an iterate is up to χ times its last change from the limit, with
///
///     χ = |ν⁻| λ / (α + min(ν, νₘ) λ) + coupling / α.
class Lag {
 public:
  explicit Lag(const Discretisation& d);

  /// χ, for a step's equation with this α.
  [[nodiscard]] double strength(double alpha) const;

 private:
  Physics physics_;
  double lambda_;    ///< about the largest eigenvalue of stiffness over mass
  double coupling_;  ///< the largest rate at which a drag and the gradient of B₀ couple z⁺ and z⁻
};

/// How strongly the field ties u and b together within a step: the largest over the mesh's k of
///
///     mean(|B|²) k² / (α + ν k²)(α + νₘ k²).
double alfven_coupling(const Discretisation& d, const Implicit& equation);

/// Follows one run of sweeps.
class DistanceToLimit {
 public:
  /// χ is that of the Lag for the partitioned iteration, and 0 for Newton's method.
  DistanceToLimit(const Discretisation& d, double chi, double tolerance)
      : d_(&d), chi_(chi), tolerance_(tolerance) {}

  /// The estimates for u, b and any T, each over its own size; 0 for one that is down to rounding.
  /// A field counts as smaller if it has hardly moved from any `base`, so that a small wave on it
  /// is kept.
  std::vector<double> after_sweep(const State& z, const State& lagged, const State& base,
                                  double rounding);

  [[nodiscard]] int sweeps() const { return static_cast<int>(slowest_.size()); }

  /// At the recent rate; infinite if the changes do not shrink. It needs five sweeps.
  [[nodiscard]] double sweeps_to_go() const;

 private:
  [[nodiscard]] double contraction(int field) const;

  const Discretisation* d_;
  double chi_;
  double tolerance_;
  std::array<std::vector<double>, 3> changes_;  ///< ‖δu‖, ‖δb‖ and ‖δT‖ of each sweep
  std::vector<double> slowest_;                 ///< the larger relative change that still counts
};

}  // namespace elsa
