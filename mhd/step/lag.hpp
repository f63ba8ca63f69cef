// The partitioned iteration takes part of the diffusion from the last iterate. That lag makes it
// contract by χ/(1 + χ), so an iterate is up to χ times its last change from the limit, with
//
//     χ = |ν⁻| λ / (α + min(ν, νₘ) λ) + coupling / α.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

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

}  // namespace elsa
